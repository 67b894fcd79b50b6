import { WorkerPool } from './layout';
import { ContainerPlan } from './plan';
import { Problem, executorCap } from './problem';
import { Resources, schedulable } from '../yarn/container';
import { Demand, containersOn, grantedExecutors, shareThatLeavesMasterRoom } from '../yarn/placement';
import { NodePool, PoolNode, guaranteedTotal, reachedCapacity } from '../yarn/pool';

/** A worker under one executor shape. */
export interface FittedWorker {
  /** `yarn.nodemanager.resource.cpu-vcores`. */
  readonly vcores: number;
  readonly node: PoolNode;
  readonly executors: number;
}

/** One executor shape at one end of the cluster's range. */
export interface End {
  /** The executors of each application. */
  readonly share: number;
  /** The executors that all ApplicationMasters together displace. */
  readonly displaced: number;
  /** True when executors can take all the room in which a later application's driver could start. */
  readonly driversMayWait: boolean;
  readonly coreUse: number;
  readonly memoryUse: number;
}

/** What YARN makes of one executor shape. */
export interface Outcome {
  readonly executor: ContainerPlan;
  readonly workers: readonly FittedWorker[];
  readonly smallest: End;
  readonly largest: End;
  /** The smaller of core and memory use, at the worse end. */
  readonly score: number;
  /** True when YARN puts more executors on some node than its usable cores allow, and nothing that we emit can stop it. */
  readonly overfills: boolean;
}

/** A sure place for every driver is worth up to a quarter of the executors. Beyond that, a late driver waits instead. */
const LEAST_KEPT_FOR_DRIVERS = 0.75;

export function resourcesOf(container: ContainerPlan): Resources {
  return { memoryMiB: container.containerMiB, vcores: container.cores };
}

export function fitWorkers(problem: Problem, executor: Resources): FittedWorker[] {
  return problem.layout.workers.map((worker, index) => {
    const vcores = worker.vcores ?? plannedVcores(problem, index, executor);
    const seen = schedulable({ memoryMiB: worker.memoryMiB, vcores }, problem.layout.scheduler);
    const executors = containersOn(seen, executor);
    return { vcores, executors, node: { memoryMiB: seen.memoryMiB, vcores: seen.vcores, weight: worker.weight ?? Math.max(1, executors) } };
  });
}

/** The usable cores, plus one for each driver that fits beside the executors, but never enough for an unplanned executor. */
function plannedVcores(problem: Problem, index: number, executor: Resources): number {
  const { memoryMiB } = problem.layout.workers[index];
  const usable = problem.usableCores[index];
  const cap = executorCap(problem, index, executor.vcores);
  const byMemory = Math.floor(memoryMiB / executor.memoryMiB);
  const executors = Math.min(cap, byMemory);
  const roomForDrivers = Math.floor((memoryMiB - executors * executor.memoryMiB) / problem.master.memoryMiB);
  const drivers = Math.max(1, Math.min(problem.applications, roomForDrivers));
  const vcores = Math.max(usable, Math.min(usable + drivers, executors * executor.vcores + drivers * problem.master.vcores));
  return byMemory > cap ? Math.min(vcores, (cap + 1) * executor.vcores - 1) : vcores;
}

export function nodePools(pools: readonly WorkerPool[], workers: readonly FittedWorker[]): NodePool[] {
  return pools.map((pool) => ({
    capacity: pool.capacity,
    hostsMasters: pool.hostsMasters,
    types: pool.workers.map((index) => workers[index].node),
  }));
}

interface Totals {
  executors: number;
  usableCores: number;
  memoryMiB: number;
}

/** What the pools hold without any driver. Where EMR chooses the types, each gives an equal part of the capacity. */
function totals(problem: Problem, pools: readonly WorkerPool[], placed: readonly NodePool[], workers: readonly FittedWorker[]): Totals {
  const result: Totals = { executors: 0, usableCores: 0, memoryMiB: 0 };
  pools.forEach((pool, position) => {
    const capacityPerType = reachedCapacity(placed[position]) / pool.workers.length;
    for (const index of pool.workers) {
      const { node, executors } = workers[index];
      const nodes = capacityPerType / node.weight;
      result.executors += nodes * executors;
      result.usableCores += nodes * problem.usableCores[index];
      result.memoryMiB += nodes * node.memoryMiB;
    }
  });
  return result;
}

function useOf(problem: Problem, executor: Resources, executors: number, total: Totals): Pick<End, 'coreUse' | 'memoryUse'> {
  const busyCores = executor.vcores - (executor.vcores % problem.taskCpus);
  return { coreUse: Math.min(1, (executors * busyCores) / total.usableCores), memoryUse: (executors * executor.memoryMiB) / total.memoryMiB };
}

/** A score that the shape cannot exceed; far cheaper than placing the drivers. */
export function scoreCeiling(problem: Problem, executor: Resources, workers: readonly FittedWorker[]): number {
  const { largest } = problem.layout;
  const total = totals(problem, largest, nodePools(largest, workers), workers);
  const { coreUse, memoryUse } = useOf(problem, executor, total.executors, total);
  return Math.min(coreUse, memoryUse);
}

function evaluateEnd(problem: Problem, pools: readonly WorkerPool[], workers: readonly FittedWorker[], demand: Demand): End {
  const placed = nodePools(pools, workers);
  const granted = grantedExecutors(placed, demand);
  const fairShare = Math.floor(granted / demand.applications);
  const safeShare = Math.min(fairShare, shareThatLeavesMasterRoom(placed, demand));
  const driversMayWait = safeShare < fairShare * LEAST_KEPT_FOR_DRIVERS;
  const share = driversMayWait ? fairShare : safeShare;
  const displaced = guaranteedTotal(placed, (node) => containersOn(node, demand.executor)) - granted;
  const total = totals(problem, pools, placed, workers);
  const running = share === 0 ? 0 : ((total.executors - displaced) * share * demand.applications) / granted;
  const { coreUse, memoryUse } = useOf(problem, demand.executor, running, total);
  return { share, displaced, driversMayWait, coreUse, memoryUse };
}

function scoreOf(end: End): number {
  return Math.min(end.coreUse, end.memoryUse) * (end.driversMayWait ? LEAST_KEPT_FOR_DRIVERS : 1);
}

export function evaluate(problem: Problem, executor: ContainerPlan, workers: readonly FittedWorker[]): Outcome {
  const { layout } = problem;
  const demand = { executor: resourcesOf(executor), master: problem.master, applications: problem.applications };
  const smallest = evaluateEnd(problem, layout.smallest, workers, demand);
  const largest = layout.largest === layout.smallest ? smallest : evaluateEnd(problem, layout.largest, workers, demand);
  const overfills = workers.some((worker, index) => worker.executors > executorCap(problem, index, executor.cores));
  return { executor, workers, smallest, largest, score: Math.min(scoreOf(smallest), scoreOf(largest)), overfills };
}
