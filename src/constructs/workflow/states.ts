import { InputCheck } from './execution-input';
import { Expression, literal } from './expressions';

export interface WorkflowStep {
  readonly id: string;
  /** The EMR API's `StepConfig`. */
  readonly config: object;
  readonly continuesOnFailure: boolean;
}

export interface Workflow {
  readonly partition: string;
  readonly timeoutSeconds: number;
  readonly checks: readonly InputCheck[];
  /** The parameters of `RunJobFlow`. */
  readonly cluster: object;
  readonly steps: readonly WorkflowStep[];
}

type States = Record<string, object>;

const CREATE = 'Create cluster';
const TERMINATE = 'Terminate cluster';
const CLUSTER_ID = new Expression('$clusterId');

/**
 * The state machine: check the input, create the cluster, run the steps, terminate the cluster, and only then succeed or fail.
 * It has no timeout of its own, since that would skip the termination. Each step gets the time that remains instead.
 */
export function stateMachineDefinition(workflow: Workflow): object {
  const resource = (action: string): string => `arn:${workflow.partition}:states:::elasticmapreduce:${action}`;
  const states = { ...inputStates(workflow.checks), ...createState(workflow, resource), ...stepStates(workflow, resource), ...endStates(resource) };
  return { QueryLanguage: 'JSONata', StartAt: Object.keys(states)[0], States: states };
}

function inputStates(checks: readonly InputCheck[]): States {
  if (checks.length === 0) return {};
  const choices = checks.map(({ holds, cause }) => ({ Condition: new Expression(`$not($boolean(${holds.source}))`), Assign: { cause }, Next: 'Invalid input' }));
  return {
    'Check input': { Type: 'Choice', Choices: choices, Default: CREATE },
    'Invalid input': { Type: 'Fail', Error: 'InvalidInput', Cause: new Expression('$cause') },
  };
}

function stateOf(step: WorkflowStep | undefined): string {
  return step ? `Run ${step.id}` : TERMINATE;
}

/** It does not wait for the cluster: a wait that failed would not tell the id to terminate. EMR queues steps while a cluster starts. */
function createState({ cluster, steps }: Workflow, resource: (action: string) => string): States {
  return {
    [CREATE]: {
      Type: 'Task',
      Resource: resource('createCluster'),
      Arguments: cluster,
      // Only refusals are retried, because they cannot have launched a cluster.
      Retry: [{ ErrorEquals: ['EMR.AmazonElasticMapReduceException', 'EMR.ThrottlingException'], IntervalSeconds: 10, MaxAttempts: 3, JitterStrategy: 'FULL' }],
      Assign: { clusterId: new Expression('$states.result.ClusterId'), failure: null, failedSteps: [] },
      Next: stateOf(steps[0]),
    },
  };
}

function stepStates({ steps, timeoutSeconds }: Workflow, resource: (action: string) => string): States {
  const secondsLeft = new Expression(`$max([1, $ceil(${timeoutSeconds} - ($millis() - $toMillis($states.context.Execution.StartTime)) / 1000)])`);
  return Object.fromEntries(steps.map((step, index) => {
    const next = stateOf(steps[index + 1]);
    const failure = { Step: step.id, Error: new Expression('$states.errorOutput.Error'), Cause: new Expression('$states.errorOutput.Cause & ""') };
    const stop = (error: string): object => ({ ErrorEquals: [error], Assign: { failure }, Next: TERMINATE });
    const goOn = { ErrorEquals: ['States.ALL'], Assign: { failedSteps: new Expression(`$append($failedSteps, ${literal(step.id)})`) }, Next: next };
    return [stateOf(step), {
      Type: 'Task',
      Resource: resource('addStep.sync'),
      Arguments: { ClusterId: CLUSTER_ID, Step: step.config },
      TimeoutSeconds: secondsLeft,
      Catch: step.continuesOnFailure ? [stop('States.Timeout'), goOn] : [stop('States.ALL')],
      Next: next,
    }];
  }));
}

function endStates(resource: (action: string) => string): States {
  return {
    [TERMINATE]: {
      Type: 'Task',
      Resource: resource('terminateCluster'),
      Arguments: { ClusterId: CLUSTER_ID },
      Retry: [{ ErrorEquals: ['States.ALL'], IntervalSeconds: 5, MaxAttempts: 6, JitterStrategy: 'FULL' }],
      Next: 'Any failure?',
    },
    'Any failure?': { Type: 'Choice', Choices: [{ Condition: new Expression('$failure != null'), Next: 'Failed' }], Default: 'Succeeded' },
    'Failed': {
      Type: 'Fail',
      Error: new Expression('$failure.Error'),
      Cause: new Expression('"Step " & $failure.Step & " on cluster " & $clusterId & ": " & $failure.Cause'),
    },
    'Succeeded': { Type: 'Succeed', Output: { clusterId: CLUSTER_ID, failedSteps: new Expression('$failedSteps') } },
  };
}
