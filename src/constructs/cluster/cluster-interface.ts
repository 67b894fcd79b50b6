import { IResource, aws_cloudwatch as cloudwatch, aws_ec2 as ec2, aws_events as events, aws_iam as iam } from 'aws-cdk-lib';
import type { SparkStep } from '../steps/spark-step';
import { SparkStepOptions } from '../steps/step-options';

/** An EMR cluster with Spark, defined here or imported. Grants go to the role of its instances. */
export interface ISparkCluster extends IResource, iam.IGrantable, ec2.IConnectable {
  /**
   * The id of the cluster, such as `j-1A2B3C4D5E6F`.
   *
   * @attribute
   */
  readonly clusterId: string;
  /**
   * The ARN of the cluster.
   *
   * @attribute
   */
  readonly clusterArn: string;

  /** Run a Spark application when the stack is deployed, after those that were added before it. */
  addSparkStep(id: string, options: SparkStepOptions): SparkStep;

  /** Let `grantee` perform EMR actions on the cluster. */
  grant(grantee: iam.IGrantable, ...actions: string[]): iam.Grant;
  /** Let `grantee` add, follow and cancel steps, as `emr-spark submit` does. A step can do all that the instances can. */
  grantSubmitSteps(grantee: iam.IGrantable): iam.Grant;

  /** One of EMR's metrics for the cluster, averaged over 5 minutes by default. */
  metric(metricName: string, props?: cloudwatch.MetricOptions): cloudwatch.Metric;
  /** 1 while the cluster does no work. The minimum by default. */
  metricIsIdle(props?: cloudwatch.MetricOptions): cloudwatch.Metric;
  /** The applications that wait for a driver. The maximum by default. */
  metricAppsPending(props?: cloudwatch.MetricOptions): cloudwatch.Metric;
  /** The containers that were asked for and not granted. The maximum by default. */
  metricContainerPending(props?: cloudwatch.MetricOptions): cloudwatch.Metric;
  /** The percentage of YARN's memory that is free. The average by default. */
  metricYarnMemoryAvailablePercentage(props?: cloudwatch.MetricOptions): cloudwatch.Metric;
  /** The percentage of HDFS that is used. The maximum by default. */
  metricHdfsUtilization(props?: cloudwatch.MetricOptions): cloudwatch.Metric;

  /** A rule for the cluster's changes of state. Narrow it with `eventPattern: { detail: { state } }`. */
  onStateChange(id: string, options?: events.OnEventOptions): events.Rule;
  /** A rule for the changes of state of its steps. Narrow it with `eventPattern: { detail: { state } }`. */
  onStepStateChange(id: string, options?: events.OnEventOptions): events.Rule;
}
