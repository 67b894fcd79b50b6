"""Prints, as JSON, values and an error that cross from the library into Python."""

import json

from aws_cdk import App, Size, Stack, aws_ec2 as ec2
import cdk_emr_spark as spark

stack = Stack(App(), "ReadBack")
sizing = spark.SparkSizing(
    stack,
    "Sizing",
    release=spark.EmrRelease.of("emr-7.13.0"),
    nodes=spark.ClusterNodes.groups(core=spark.WorkerGroup(instance_type=ec2.InstanceType("m5.4xlarge"), instance_count=10)),
    configurations=[spark.Classification(classification="core-site", properties={"fs.trash.interval": "60"})],
)


def submit(step_id, memory):
    return sizing.spark_submit(
        step_id,
        application=spark.SparkApplication.python(spark.SparkCode.from_uri("s3://code/job.py")),
        deploy_mode=spark.DeployMode.CLIENT,
        sizing=spark.SizingOptions(strategy=spark.ExecutorStrategy.fixed(cores=2, memory=memory)),
    )


try:
    submit("TooLarge", Size.gibibytes(64))
    error = None
except RuntimeError as raised:
    error = str(raised)

job = submit("Job", Size.gibibytes(4))
print(json.dumps({
    "maxExecutors": sizing.plan.max_executors,
    "containerMiB": sizing.plan.executor.container_mib,
    "executorsPerNode": sizing.plan.nodes[0].load.executors,
    "configurations": sizing.configurations.to_api(),
    "deployMode": job.plan.deploy_mode.name,
    "step": job.to_api(),
    "error": error,
}))
