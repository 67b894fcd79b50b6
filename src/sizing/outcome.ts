import { ContainerPlan } from './plan';
import { Problem, executorCap } from './problem';
import { Supply, executorPlaces, grant, supplyOf } from './supply';
import { Resources, schedulable } from '../yarn/container';
import { Demand, containersOn, shareThatLeavesMasterRoom } from '../yarn/placement';
import { PoolNode } from '../yarn/pool';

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

function fitWorkers(problem: Problem, executor: Resources): FittedWorker[] {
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

function useOf(problem: Problem, executor: Resources, executors: number, { total }: Supply): Pick<End, 'coreUse' | 'memoryUse'> {
  const busyCores = executor.vcores - (executor.vcores % problem.taskCpus);
  return { coreUse: Math.min(1, (executors * busyCores) / total.vcores), memoryUse: Math.min(1, (executors * executor.memoryMiB) / total.memoryMiB) };
}

function evaluateEnd(problem: Problem, supply: Supply, demand: Demand): End {
  const { granted, displaced } = grant(supply, demand);
  const fairShare = Math.floor(granted / demand.applications);
  const safeShare = Math.min(fairShare, shareThatLeavesMasterRoom(supply.pools, demand));
  const driversMayWait = safeShare < fairShare * LEAST_KEPT_FOR_DRIVERS;
  const share = driversMayWait ? fairShare : safeShare;
  const { coreUse, memoryUse } = useOf(problem, demand.executor, share * demand.applications, supply);
  return { share, displaced, driversMayWait, coreUse, memoryUse };
}

function scoreOf(end: End): number {
  return Math.min(end.coreUse, end.memoryUse) * (end.driversMayWait ? LEAST_KEPT_FOR_DRIVERS : 1);
}

/** What YARN makes of `executor`; nothing when it would score under `leastScore` even without drivers, which are the costly part to place. */
export function evaluate(problem: Problem, executor: ContainerPlan, leastScore: number): Outcome | undefined {
  const { layout } = problem;
  const demand = { executor: resourcesOf(executor), master: problem.master, applications: problem.applications };
  const workers = fitWorkers(problem, demand.executor);
  const nodes = workers.map((worker) => worker.node);
  const atLargest = supplyOf(problem, layout.largest, nodes);
  const atBest = useOf(problem, demand.executor, executorPlaces(atLargest, demand.executor), atLargest);
  if (Math.min(atBest.coreUse, atBest.memoryUse) < leastScore) return undefined;

  const largest = evaluateEnd(problem, atLargest, demand);
  const smallest = layout.smallest === layout.largest ? largest : evaluateEnd(problem, supplyOf(problem, layout.smallest, nodes), demand);
  const overfills = workers.some((worker, index) => worker.executors > executorCap(problem, index, executor.cores));
  return { executor, workers, smallest, largest, score: Math.min(scoreOf(smallest), scoreOf(largest)), overfills };
}
