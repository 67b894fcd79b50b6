import { Construct } from 'constructs';
import { SparkSubmit } from './spark-submit';
import { SparkStepOptions } from './step-options';
import { QueuedStep, StepQueue } from './step-queue';
import { SparkPlan } from '../../sizing/plan';
import { InputError, within } from '../../support/errors';
import type { ISparkCluster } from '../cluster/cluster-interface';

/** Props for a `SparkStep`. */
export interface SparkStepProps extends SparkStepOptions {
  /** The cluster to run on. */
  readonly cluster: ISparkCluster;
}

/**
 * A spark-submit step that runs once, when it is deployed, after the steps that were added before it.
 *
 * Any change to its command, such as a new version of an asset, runs it again.
 *
 * @resource AWS::EMR::Step
 */
export class SparkStep extends Construct {
  /** The step's command: as a list, for a shell, or as the EMR API's `StepConfig`. */
  public readonly sparkSubmit: SparkSubmit;
  /** The executors that YARN will grant. Undefined on an imported cluster whose nodes are not given. */
  public readonly plan?: SparkPlan;
  private readonly queued: QueuedStep;

  constructor(scope: Construct, id: string, props: SparkStepProps) {
    super(scope, id);
    this.queued = within(this.node.path, () => {
      const queue = (props.cluster as { _steps?: StepQueue } | undefined)?._steps;
      if (!queue) throw new InputError('cluster must be a SparkCluster, or come from SparkCluster.fromClusterAttributes.');
      return queue.add(this, props);
    });
    this.sparkSubmit = this.queued.sparkSubmit;
    this.plan = this.sparkSubmit.plan;
  }

  /**
   * The id of the step, such as `s-1A2B3C4D5E6F`.
   *
   * @attribute
   */
  public get stepId(): string {
    if (!this.queued.resource) {
      throw new InputError(`${this.node.path}: CloudFormation does not tell the id of a step on a cluster with terminateAfterSteps. Find the step by its name.`);
    }
    return this.queued.resource.ref;
  }
}
