import aslValidator from 'asl-validator';
import {
  Duration, SecretValue, Size, Stack, Tags, aws_ec2 as ec2, aws_kms as kms, aws_scheduler as scheduler, aws_stepfunctions as sfn,
} from 'aws-cdk-lib';
import { Template } from 'aws-cdk-lib/assertions';
import { Emr, execute } from './interpreter';
import {
  ActionOnFailure, ClusterNodes, DeployMode, OnDemandAllocationStrategy, SparkApplication, SparkClusterProps, SparkCode, SparkStepOptions,
  SparkWorkflow, SparkWorkflowProps,
} from '../../../src';
import { typeErrors } from '../../type-check';
import { allowed, clusterWith, coreOnly, flat, group, job, newStack, properties, release, resources, types } from '../given';

type Props = Partial<SparkWorkflowProps & SparkClusterProps>;
const { stringAt } = sfn.JsonPath;
const daily = scheduler.ScheduleExpression.rate(Duration.days(1));

function givenWorkflow(steps: Record<string, Partial<SparkStepOptions>>, overrides: Props | ((stack: Stack, vpc: ec2.Vpc) => Props) = {}) {
  const stack = newStack();
  const vpc = new ec2.Vpc(stack, 'Vpc', { natGateways: 1 });
  const props = typeof overrides === 'function' ? overrides(stack, vpc) : overrides;
  const workflow = new SparkWorkflow(stack, 'Etl', { vpc, release, nodes: coreOnly('m5.4xlarge', 10), timeout: Duration.hours(1), ...props });
  for (const [id, options] of Object.entries(steps)) workflow.addSparkStep(id, { application: job, ...options });
  return { stack, workflow };
}

function definitionOf({ stack }: { stack: Stack }) {
  return JSON.parse(flat(properties(stack, 'AWS::StepFunctions::StateMachine')[0].DefinitionString));
}

/** An EMR on which all works, but for the actions and steps that are named. */
function emr(trouble: Record<string, (spend: (seconds: number) => void) => void> = {}): Emr {
  return (action, parameters, spend) => {
    trouble[parameters.Step?.Name ?? action]?.(spend);
    return action === 'createCluster' ? { ClusterId: 'j-1' } : {};
  };
}

const fail = (name: string, times = Infinity) => () => {
  if (times-- > 0) throw { Error: name, Cause: 'the reason' };
};
const argsOf = (call: any, count: number) => call.parameters.Step.HadoopJarStep.Args.slice(-count);

describe('every path', () => {
  const definition = definitionOf(givenWorkflow({ Load: { args: [stringAt('$.date')] }, Audit: { actionOnFailure: ActionOnFailure.CONTINUE }, Publish: {} }));
  const taken = new Set<string>();

  async function run(trouble: Parameters<typeof emr>[0] = {}, input: object = { date: '2026-01-01' }) {
    const execution = await execute(definition, input, emr(trouble));
    execution.visited.slice(1).forEach((name, index) => taken.add(`${execution.visited[index]} > ${name}`));
    return { ...execution, actions: execution.calls.map(({ action, parameters }) => parameters.Step?.Name ?? action).join(' ') };
  }

  test('the definition is valid States Language', () => {
    expect(aslValidator(definition).errorsText()).toBe('');
  });

  test('success runs the steps in order and terminates that cluster', async () => {
    const { actions, calls, output } = await run();
    expect(actions).toBe('createCluster Load Audit Publish terminateCluster');
    expect(calls.slice(1).map((call) => call.parameters.ClusterId)).toEqual(Array(4).fill('j-1'));
    expect(output).toEqual({ clusterId: 'j-1', failedSteps: [] });
  });

  test.each([['Load', 'Load'], ['Publish', 'Load Audit Publish']])('a failure of %s terminates the cluster, and then fails with the reason', async (id, steps) => {
    expect(await run({ [id]: fail('States.TaskFailed') })).toMatchObject({
      actions: `createCluster ${steps} terminateCluster`,
      failure: { Error: 'States.TaskFailed', Cause: `Step ${id} on cluster j-1: the reason` },
    });
  });

  test('a step that may fail is reported, and the rest goes on', async () => {
    expect(await run({ Audit: fail('States.TaskFailed') })).toMatchObject({
      actions: 'createCluster Load Audit Publish terminateCluster',
      output: { failedSteps: ['Audit'] },
    });
  });

  test('the timeout is for all steps together, and ends even a step that may fail', async () => {
    const { actions, calls, failure } = await run({ Load: (spend) => spend(3000), Audit: (spend) => spend(3000) });
    expect(calls.map((call) => call.timeoutSeconds)).toEqual([undefined, 3600, 600, undefined]);
    expect([actions, failure?.Error]).toEqual(['createCluster Load Audit terminateCluster', 'States.Timeout']);
  });

  test('a refused launch is retried, an unclear one is not, and neither leaves anything to terminate', async () => {
    expect((await run({ createCluster: fail('EMR.AmazonElasticMapReduceException', 1) })).actions).toMatch(/^createCluster createCluster Load/);
    expect(await run({ createCluster: fail('EMR.InternalServerErrorException') })).toMatchObject({ actions: 'createCluster', failure: { Cause: 'the reason' } });
  });

  test('termination is retried, and fails the execution if it never works', async () => {
    expect((await run({ terminateCluster: fail('Throttled', 2) })).output).toEqual({ clusterId: 'j-1', failedSteps: [] });
    expect((await run({ terminateCluster: fail('Denied') })).failure?.Error).toBe('Denied');
  });

  test.each([{}, { date: '' }, { date: null }, { date: ['a'] }, { date: { a: 1 } }, { date: 'a\r' }, { date: '`id`' },
    { date: '{"a":{"b":1}}' }, { date: 'a\\"' }, { date: 'a\\\nb' }])(
    'the input %j fails before a cluster is launched', async (input) => {
      expect(await run({}, input)).toMatchObject({ actions: '', failure: { Error: 'InvalidInput', Cause: expect.stringContaining('$.date') } });
    });

  test('the cases above took every transition', () => {
    const transitions = Object.entries<any>(definition.States).flatMap(([name, state]) =>
      [state, ...state.Catch ?? [], ...state.Choices ?? []].flatMap((branch) => branch.Next ?? branch.Default ?? []).map((next) => `${name} > ${next}`));
    expect([...taken].sort()).toEqual([...new Set(transitions)].sort());
  });
});

test('arguments mix text, deployment values and the input, and text stays text', async () => {
  const texts = ['{% $states.input %}', ' {% 1 %} ', '100%}', '$.date', 'a"b\\c\n\'é'];
  const built = givenWorkflow({});
  built.workflow.addSparkStep('Job', {
    application: job,
    deployMode: DeployMode.CLIENT,
    args: [...texts, `"${built.stack.region}"%}/${stringAt('$.job.day-of-month')}/${sfn.JsonPath.executionName}`, stringAt('$.json')],
  });
  const { calls } = await execute(definitionOf(built), { job: { 'day-of-month': 7 }, json: '{"a":{"b":"`"}}' }, emr());
  expect(argsOf(calls[1], 7)).toEqual([...texts, '"<AWS::Region>"%}/7/run-1', '{"a":{"b":"`"}}']);
});

test('a hazard that forms where text meets input is caught', async () => {
  const definition = definitionOf(givenWorkflow({ Job: { args: [`{"filter":${stringAt('$.filter')}}`] } }));
  expect((await execute(definition, { filter: '{"a":1}' }, emr())).failure?.Error).toBe('InvalidInput');
  expect(argsOf((await execute(definition, { filter: '[1]' }, emr())).calls[1], 1)).toEqual(['{"filter":[1]}']);
});

describe('the cluster', () => {
  const storage = { size: Size.gibibytes(200), iops: 4000, throughput: Size.mebibytes(250) };
  const everything = (nodes: ClusterNodes) => (stack: Stack, vpc: ec2.Vpc): Props => ({
    nodes,
    managedScaling: { minCapacity: 3, maxCapacity: 30, utilizationPerformanceIndex: 50 },
    idleTimeout: Duration.minutes(20),
    applications: ['Livy'],
    bootstrapActions: [{ script: SparkCode.fromUri('s3://code/setup.sh'), args: ['x'] }],
    configurations: [{ classification: 'spark-env', configurations: [{ classification: 'export', properties: { lower_case: 'x' } }] }],
    customAmiId: 'ami-00000001',
    rootVolume: { ...storage, size: Size.gibibytes(30) },
    keyPair: ec2.KeyPair.fromKeyPairName(stack, 'KeyPair', 'admin'),
    additionalSecurityGroups: [new ec2.SecurityGroup(stack, 'Extra', { vpc })],
    logEncryptionKey: new kms.Key(stack, 'Key'),
  });
  const cases = {
    groups: everything(ClusterNodes.groups({ core: group('m5.4xlarge', 3, { storage }), tasks: [group('r5.4xlarge', 2, { spot: true, maxSpotPrice: 1 })] })),
    fleets: everything(ClusterNodes.fleets({
      core: { instanceTypes: types('m5.4xlarge'), onDemand: { targetCapacity: 3, allocationStrategy: OnDemandAllocationStrategy.PRIORITIZED, resizeTimeout: Duration.hours(1) } },
      task: { instanceTypes: types('m5.4xlarge', 'm5.8xlarge'), storage, spot: { targetCapacity: 6, maxPricePercent: 80, resizeTimeout: Duration.hours(1) } },
    })),
  };
  const launchOf = (props: Parameters<typeof givenWorkflow>[1]) => definitionOf(givenWorkflow({ Job: {} }, props)).States['Create cluster'].Arguments;
  const leaves = (value: any): string[] => (typeof value === 'object' ? Object.values(value).flatMap(leaves) : [String(value)]);

  test.each(Object.entries(cases))('of %s has every value that a SparkCluster with the same props has', (_, props) => {
    const { StepConcurrencyLevel, Instances: { TerminationProtected, ...Instances }, ...rest } = flat(clusterWith(props));
    const added = ['MASTER', 'CORE', 'TASK', 'cdk-emr-spark:workflow', expect.stringMatching(/^TestEtl/)];
    const launched = leaves(launchOf(props));
    for (const leaf of leaves({ ...rest, Instances })) expect(launched.splice(launched.indexOf(leaf), 1)).toEqual([leaf]);
    expect(launched).toHaveLength(added.length);
    expect(launched).toEqual(expect.arrayContaining(added));
  });

  test("its parameters and steps have the SDK's types", () => {
    const typed = (type: string, value: object) => `import { ${type} } from '@aws-sdk/client-emr'; export const value: ${type} = ${JSON.stringify(value)};`;
    const errors = typeErrors({
      groups: typed('RunJobFlowCommandInput', launchOf(cases.groups)),
      fleets: typed('RunJobFlowCommandInput', launchOf(cases.fleets)),
      step: typed('StepConfig', definitionOf(givenWorkflow({ Job: {} })).States['Run Job'].Arguments.Step),
      wrong: typed('RunJobFlowCommandInput', { ...launchOf({}), ConfigurationProperties: {} }),
    });
    expect(errors).toEqual([expect.stringMatching(/^wrong: .*ConfigurationProperties/)]);
  }, 180_000);

  test('ends by itself after an aborted execution, and gets the tags of the workflow', () => {
    const built = givenWorkflow({ Job: {} });
    Tags.of(built.stack).add('team', 'data');
    const { AutoTerminationPolicy, Tags: tags } = definitionOf(built).States['Create cluster'].Arguments;
    expect(AutoTerminationPolicy).toEqual({ IdleTimeout: 900 });
    expect(tags).toEqual(expect.arrayContaining([{ Key: 'team', Value: 'data' }, { Key: 'for-use-with-amazon-emr-managed-policies', Value: 'true' }]));
  });
});

test('the state machine may use only its own clusters, and waits for what they need', () => {
  const built = givenWorkflow({ Job: {} });
  const owner = definitionOf(built).States['Create cluster'].Arguments.Tags.find((tag: any) => tag.Key === 'cdk-emr-spark:workflow').Value;
  const statements = properties(built.stack, 'AWS::IAM::Policy').flatMap((policy) => policy.PolicyDocument.Statement);
  expect(statements.filter((each) => String(each.Action).includes('elasticmapreduce:')).map((each) => each.Condition.StringEquals))
    .toEqual([{ 'aws:RequestTag/cdk-emr-spark:workflow': owner }, { 'aws:ResourceTag/cdk-emr-spark:workflow': owner }]);
  expect(allowed(built.stack, /StateMachine/)).toEqual(expect.arrayContaining(['iam:PassRole <EtlServiceRole.Arn>', 'iam:PassRole <EtlInstanceRole.Arn>']));
  expect(allowed(built.stack, /InstanceRole/)).toContain('s3:GetObject arn:aws:s3:::code/job.py');
  expect(Object.values(resources(built.stack, 'AWS::StepFunctions::StateMachine'))[0].DependsOn)
    .toEqual(expect.arrayContaining(Object.keys(resources(built.stack, 'AWS::EC2::SecurityGroupIngress'))));
});

test('a schedule starts it with the scheduled time and the given input', () => {
  const { stack } = givenWorkflow({ Job: { args: [stringAt('$.scheduledTime'), stringAt('$.a.b')] } }, { schedule: daily, scheduleInput: { a: { b: 1 } } });
  const [{ ScheduleExpression, Target }] = flat(properties(stack, 'AWS::Scheduler::Schedule'));
  expect([ScheduleExpression, Target.Arn]).toEqual(['rate(1 day)', '<EtlStateMachine>']);
  expect(JSON.parse(Target.Input)).toEqual({ scheduledTime: '<aws.scheduler.scheduled-time>', a: { b: 1 } });
});

test.each<[Parameters<typeof givenWorkflow>[0], Props, RegExp]>([
  [{ Job: {} }, { terminationProtection: true }, /terminationProtection cannot be used here/],
  [{ Job: {} }, { kerberos: { realm: 'A', adminPassword: SecretValue.secretsManager('a') } }, /kerberos cannot be used here/],
  [{ Job: {} }, { stepConcurrency: 2 }, /stepConcurrency cannot be used here/],
  [{ Job: {} }, { terminateAfterSteps: false }, /always terminates/],
  [{ Job: {} }, { nodes: ClusterNodes.groups({ core: group('m5.xlarge', 4), primary: { instanceCount: 3 } }) }, /three primaries/],
  [{ Job: {} }, { timeout: Duration.seconds(5) }, /timeout in seconds must be/],
  [{ Job: {} }, { scheduleInput: { a: 1 } }, /no effect without a schedule/],
  [{ Job: {} }, { clusterName: stringAt('$.name') }, /\$.name is known only to an execution/],
  [{}, {}, /nothing to run/],
  [{ ['x'.repeat(77)]: {} }, {}, /at most 76/],
  [{ Job: { waitAppCompletion: false } }, {}, /in the middle of the job/],
  [{ Job: { actionOnFailure: ActionOnFailure.CANCEL_AND_WAIT } }, {}, /never leaves its cluster waiting/],
  [{ Job: { args: [stringAt('$.list[0]')] } }, {}, /cannot be read here/],
  [{ Job: { args: [stringAt('$.date')] } }, { schedule: daily }, /args read \$.date, which the schedule does not supply/],
  [{ Job: { application: SparkApplication.python(SparkCode.fromUri(stringAt('$.code'))) } }, {}, /only in the args of a step/],
])('bad workflow %# is refused', (steps, props, message) => {
  expect(() => Template.fromStack(givenWorkflow(steps, props).stack)).toThrow(message);
});
