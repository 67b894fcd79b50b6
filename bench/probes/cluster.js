const { aws_ec2: ec2 } = require('aws-cdk-lib');
const { ClusterNodes, EmrRelease, SparkApplication, SparkCluster, SparkCode } = require('../../lib');

exports.addCluster = (stack, vpc, steps) => {
  const cluster = new SparkCluster(stack, 'Etl', {
    vpc,
    release: EmrRelease.of('emr-7.13.0'),
    nodes: ClusterNodes.groups({ core: { instanceType: new ec2.InstanceType('m5.4xlarge'), instanceCount: 10, maxInstanceCount: 20 } }),
  });
  for (let index = 0; index < steps; index++) {
    cluster.addSparkStep(`Step${index}`, { application: SparkApplication.python(SparkCode.fromUri('s3://code/job.py')), args: [`${index}`] });
  }
};
