import { ContainerPlan, NodeLoad, NodePlan, SparkPlan } from '../sizing/plan';
import { DeployMode } from '../sizing/request';
import { sum } from '../support/numbers';

/** `count` equal shares of a whole, in MiB or in cores. */
export interface Part<Kind extends string = string> {
  readonly kind: Kind;
  readonly label: string;
  readonly count: number;
  readonly each: number;
}

export type NodePart = Part<'executor' | 'master' | 'idle' | 'system'>;

/** Where the RAM and the vCPUs of one node go. */
export interface NodeView {
  readonly hasMaster: boolean;
  readonly executors: number;
  readonly memory: readonly NodePart[];
  readonly cores: readonly NodePart[];
}

export function totalOf(parts: readonly Part[]): number {
  return sum(parts.map(({ count, each }) => count * each));
}

function present<P extends Part>(parts: readonly P[]): P[] {
  return parts.filter(({ count, each }) => count * each > 0);
}

export function masterName(plan: SparkPlan): string {
  return plan.deployMode === DeployMode.CLUSTER ? 'driver' : 'ApplicationMaster';
}

/** The node with executors only, then with an ApplicationMaster. A cluster of one node is never without it. */
export function nodeViews(plan: SparkPlan, node: NodePlan): NodeView[] {
  const withMaster = node.loadWithMaster ? [nodeView(plan, node, node.loadWithMaster, 1)] : [];
  const alwaysHosts = node.loadWithMaster && node.maxInstanceCount === 1 && plan.nodes.every((other) => other === node || !other.loadWithMaster);
  return alwaysHosts ? withMaster : [nodeView(plan, node, node.load, 0), ...withMaster];
}

export function nodeView(plan: SparkPlan, node: NodePlan, load: NodeLoad, masters: number): NodeView {
  const parts = (executor: number, master: number, idle: number, system: number): NodePart[] => present<NodePart>([
    { kind: 'executor', label: 'executor', count: load.executors, each: executor },
    { kind: 'master', label: masterName(plan), count: masters, each: master },
    { kind: 'idle', label: 'idle', count: 1, each: idle },
    { kind: 'system', label: 'system', count: 1, each: system },
  ]);
  const { executor, applicationMaster } = plan;
  // A driver beside a full set of executors runs on the reserved core.
  const unclaimedCores = Math.max(0, node.vcpus - load.executors * executor.cores - masters * applicationMaster.cores);
  const systemCores = Math.min(node.reservedCores, unclaimedCores);
  return {
    hasMaster: masters > 0,
    executors: load.executors,
    memory: parts(executor.containerMiB, applicationMaster.containerMiB, load.idleMemoryMiB, node.ramMiB - node.yarnMemoryMiB),
    cores: parts(executor.cores, applicationMaster.cores, unclaimedCores - systemCores, systemCores),
  };
}

function singles(sizesMiB: Record<string, number>): Part[] {
  return present(Object.entries(sizesMiB).map(([label, each]) => ({ kind: label.toLowerCase(), label, count: 1, each })));
}

/** The parts add up to the container. */
export function containerParts({ heapMiB, overheadMiB, offHeapMiB, pysparkMiB, containerMiB }: ContainerPlan): Part[] {
  const rounding = containerMiB - heapMiB - overheadMiB - offHeapMiB - pysparkMiB;
  return singles({ 'heap': heapMiB, 'overhead': overheadMiB, 'off-heap': offHeapMiB, 'PySpark': pysparkMiB, rounding });
}

/** The parts add up to an executor's heap. */
export function heapParts({ executorHeap }: SparkPlan): Part[] {
  const { executionMiB, storageMiB, userMiB, reservedMiB } = executorHeap;
  return singles({ execution: executionMiB, storage: storageMiB, user: userMiB, reserved: reservedMiB });
}

/** "3 × 19104 + 32 idle + 8192 system". */
export function partsText(parts: readonly Part[]): string {
  return parts.map(({ kind, label, count, each }) => (kind === 'executor' ? `${count} × ${each}` : `${each} ${label}`)).join(' + ');
}
