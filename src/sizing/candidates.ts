import { ContainerPlan } from './plan';
import { Problem, executorCap, executorOf, mostExecutorMiB } from './problem';
import { DriverPlacement } from './request';
import { roundDown, sum } from '../support/numbers';
import { largestHeapMiB } from '../yarn/container';

const MAXIMIZE_HEADROOM_MIB = 1024;

/** Executor sizes that give some node the same number of executors, and differ in the room that they leave for drivers. */
export type Family = readonly ContainerPlan[];

/** The sizes worth trying for executors of `cores`, the smallest on each node type first. */
export function candidateFamilies(problem: Problem, cores: number): Family[] {
  const heapMiB = problem.request.executorHeapMiB;
  if (heapMiB !== undefined) return [[executorOf(problem, cores, heapMiB)]];
  if (problem.strategy.followsEmr) return [[maximized(problem, cores)]];
  return fillingSizes(problem, cores).map((sizes) =>
    sizes.map((sizeMiB) => executorOf(problem, cores, largestHeapMiB(sizeMiB - problem.extrasMiB, problem.executorOverhead))));
}

/** The user's heap in containers that overhead pads out until fewer of them fit a node. */
export function paddedFamilies(problem: Problem, { cores, heapMiB, containerMiB }: ContainerPlan): Family[] {
  const { stepMiB } = problem.layout.scheduler;
  const tooSmall = problem.layout.workers.map(({ memoryMiB }, index) => memoryMiB / (executorCap(problem, index, cores) + 1));
  const sizeMiB = Math.max(containerMiB, roundDown(Math.max(...tooSmall), stepMiB) + stepMiB);
  return sizeMiB > mostExecutorMiB(problem) ? [] : [[executorOf(problem, cores, heapMiB, sizeMiB - heapMiB - problem.extrasMiB)]];
}

/** Container sizes of which a whole number fills some node, with or without drivers on it. */
function fillingSizes(problem: Problem, cores: number): number[][] {
  const ceilingMiB = mostExecutorMiB(problem);
  const drivers = driversToLeaveRoomFor(problem);
  const families = new Map<number, Set<number>>();
  problem.layout.workers.forEach(({ memoryMiB }, index) => {
    for (let count = executorCap(problem, index, cores); count > 0; count--) {
      const sizeBeside = (each: number): number =>
        roundDown(Math.min(ceilingMiB, (memoryMiB - each * problem.master.memoryMiB) / count), problem.layout.scheduler.stepMiB);
      const family = families.get(sizeBeside(0)) ?? new Set<number>();
      families.set(sizeBeside(0), family);
      for (const each of drivers) family.add(sizeBeside(each));
      if (memoryMiB / count > 2 * ceilingMiB) break;
    }
  });
  return [...families.values()].map((sizes) => [...sizes]);
}

/** The numbers of drivers on one node for which a size is worth trying: none, one, an even spread, and all. */
function driversToLeaveRoomFor({ request, applications, layout }: Problem): number[] {
  if (request.driverPlacement === DriverPlacement.EXECUTOR_SLOT) return [0];
  const hosts = layout.topology.kind === 'groups' ? sum(layout.smallest.map((pool) => (pool.hostsMasters === 'yes' ? pool.capacity : 0))) : 2;
  return [...new Set([0, 1, Math.ceil(applications / Math.max(1, hosts)), applications])];
}

function maximized(problem: Problem, cores: number): ContainerPlan {
  const smallestNodeMiB = Math.min(...problem.layout.workers.map((worker) => worker.memoryMiB));
  const budgetMiB = Math.min(smallestNodeMiB - MAXIMIZE_HEADROOM_MIB, mostExecutorMiB(problem)) - problem.extrasMiB;
  if (problem.request.executorOverheadMiB !== undefined || problem.request.executorOverheadFactor !== undefined) {
    return executorOf(problem, cores, largestHeapMiB(budgetMiB, problem.executorOverhead));
  }
  const overheadMiB = Math.trunc(budgetMiB / 10);
  return executorOf(problem, cores, budgetMiB - overheadMiB, overheadMiB);
}
