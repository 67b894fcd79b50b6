import { readConfiguration } from './configurations';
import { DeclaredCluster, DeclaredFleet, DeclaredGroup, DeclaredScaling, NodeRole, Submission } from './model';
import { errorAt, quoted } from './notes';
import { Section } from './section';
import { submitsIn } from './shell-script';
import { readSubmission } from './spark-submit';

/** Read the properties of an `AWS::EMR::Cluster`. */
export function readCluster(cluster: Section): DeclaredCluster {
  if (!cluster.has('Instances')) throw errorAt(cluster.line, 'the cluster has no Instances. Add them.');
  const instances = cluster.section('Instances');
  const limits = cluster.section('ManagedScalingPolicy')?.section('ComputeLimits');
  return {
    releaseLabel: cluster.text('ReleaseLabel'),
    applications: cluster.sections('Applications').flatMap((application) => application.text('Name') ?? []),
    settings: readConfiguration(cluster, 'cloudformation'),
    groups: instances ? readRoles(instances, 'Group', readGroup) : [],
    fleets: instances ? readRoles(instances, 'Fleet', readFleet) : [],
    managedScaling: limits && readComputeLimits(limits),
    stepConcurrency: cluster.count('StepConcurrencyLevel'),
    submissions: cluster.sections('Steps').flatMap(readStep),
  };
}

export function readGroup(group: Section, role: NodeRole): DeclaredGroup {
  const constraints = group.section('AutoScalingPolicy')?.section('Constraints');
  return {
    role,
    name: group.word('Name')?.text,
    line: group.line,
    instanceType: group.requiredText('InstanceType'),
    instanceCount: group.requiredCount('InstanceCount'),
    market: group.text('Market') ?? { value: group.has('BidPrice') ? 'SPOT' : 'ON_DEMAND' },
    autoScaling: constraints && { min: constraints.requiredCount('MinCapacity'), max: constraints.requiredCount('MaxCapacity') },
    settings: readConfiguration(group, 'cloudformation'),
  };
}

export function readFleet(fleet: Section, role: NodeRole): DeclaredFleet {
  return {
    role,
    name: fleet.word('Name')?.text,
    line: fleet.line,
    onDemandCapacity: fleet.count('TargetOnDemandCapacity') ?? { value: 0 },
    spotCapacity: fleet.count('TargetSpotCapacity') ?? { value: 0 },
    types: fleet.sections('InstanceTypeConfigs').map((type) => ({
      instanceType: type.requiredText('InstanceType'),
      weight: type.count('WeightedCapacity') ?? { value: 1 },
      settings: readConfiguration(type, 'cloudformation'),
    })),
  };
}

/** The runs of spark-submit in a step: usually one, and none, with a note, in a step of another kind. */
export function readStep(step: Section): Submission[] {
  const name = step.word('Name')?.text;
  const commands = submitsIn(step.section('HadoopJarStep')?.words('Args') ?? [], step.notes);
  if (commands.length === 0) {
    step.notes.remark('skipped', step.line, `Not checked: the step${name ? ` ${quoted(name)}` : ''}, in which no spark-submit can be seen.`);
  }
  return commands.map((command) => ({ ...readSubmission(command, step.notes), name }));
}

function readRoles<T>(instances: Section, kind: 'Group' | 'Fleet', read: (section: Section, role: NodeRole) => T): T[] {
  const primary = instances.section(`MasterInstance${kind}`);
  const core = instances.section(`CoreInstance${kind}`);
  return [
    ...(primary ? [read(primary, 'primary')] : []),
    ...(core ? [read(core, 'core')] : []),
    ...instances.sections(`TaskInstance${kind}s`).map((task) => read(task, 'task')),
  ];
}

function readComputeLimits(limits: Section): DeclaredScaling {
  return {
    unitType: limits.requiredText('UnitType'),
    min: limits.requiredCount('MinimumCapacityUnits'),
    max: limits.requiredCount('MaximumCapacityUnits'),
    maxCore: limits.count('MaximumCoreCapacityUnits'),
    maxOnDemand: limits.count('MaximumOnDemandCapacityUnits'),
  };
}
