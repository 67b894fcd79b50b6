import { Family, MAX_COMPRESSED_HEAP_MIB, candidateFamilies, paddedFamilies } from './candidates';
import { Outcome, evaluate } from './outcome';
import { Problem, mostExecutorCores, mostExecutorMiB } from './problem';
import { DriverPlacement } from './request';
import { roundDown } from '../support/numbers';
import { MIN_HEAP_MIB } from '../yarn/heap';

/** Scores this close count as equal, and the preferences decide. */
const NEAR_BEST = 0.02;

/** The best executor shape that the strategy allows, or nothing when none can run. */
export function findExecutor(problem: Problem): Outcome | undefined {
  const { request, strategy } = problem;
  const freeChoice = request.executorCores === undefined && request.executorHeapMiB === undefined;
  for (const choices of coreChoices(problem)) {
    const heapPerCoreMiB = freeChoice ? (strategy.minHeapPerCoreMiB ?? 0) : 0;
    const best = bestOf(problem, ([] as Family[]).concat(...choices.map((cores) => candidateFamilies(problem, cores))), heapPerCoreMiB);
    if (best) return padIfOversubscribed(problem, best);
  }
  return undefined;
}

export function coreChoices(problem: Problem): number[][] {
  const { request, strategy, taskCpus } = problem;
  if (request.executorCores !== undefined) return [[request.executorCores]];
  // Cores that do not add up to a task would only stand idle.
  const lists = strategy.coreChoices(mostExecutorCores(problem))
    .map((list) => [...new Set(list.map((cores) => roundDown(cores, taskCpus)))].filter((cores) => cores > 0));
  const usable = lists.filter((list) => list.length > 0);
  return usable.length > 0 ? usable : [[taskCpus]];
}

function bestOf(problem: Problem, families: readonly Family[], heapPerCoreMiB: number): Outcome | undefined {
  const ceilingMiB = mostExecutorMiB(problem);
  const mustFitBeside = problem.request.driverPlacement === DriverPlacement.BESIDE_EXECUTORS;
  const finalists: Outcome[] = [];
  let bestScore = 0;
  for (const family of families) {
    if (mostCoreUse(problem, family) < bestScore - NEAR_BEST) continue;
    let finalist: Outcome | undefined;
    for (const executor of family.executors()) {
      if (executor.heapMiB < Math.max(MIN_HEAP_MIB, heapPerCoreMiB * executor.cores) || executor.containerMiB > ceilingMiB) continue;
      const outcome = evaluate(problem, executor, bestScore - NEAR_BEST);
      if (!outcome || outcome.smallest.share === 0 || (mustFitBeside && outcome.smallest.displaced + outcome.largest.displaced > 0)) continue;
      if (!finalist || wastesLess(outcome, finalist)) finalist = outcome;
    }
    if (!finalist) continue;
    finalists.push(finalist);
    if (!finalist.overfills) bestScore = Math.max(bestScore, finalist.score);
  }
  return preferred(finalists.some((each) => !each.overfills) ? finalists.filter((each) => !each.overfills) : finalists);
}

/** The share of its cores that the best-filled node could run tasks on. No shape of the family scores higher. */
function mostCoreUse({ layout: { workers }, usableCores }: Problem, { cores, leastMiB }: Family): number {
  let most = 0;
  for (let index = 0; index < workers.length; index++) {
    most = Math.max(most, (Math.floor(workers[index].memoryMiB / leastMiB) * cores) / usableCores[index]);
  }
  return most;
}

function wastesLess(a: Outcome, b: Outcome): boolean {
  return (Number(b.overfills) - Number(a.overfills) || a.score - b.score || a.largest.share - b.largest.share) > 0;
}

function preferred(outcomes: readonly Outcome[]): Outcome | undefined {
  const bestScore = Math.max(...outcomes.map((outcome) => outcome.score));
  const large = (outcome: Outcome): number => Number(outcome.executor.heapMiB > MAX_COMPRESSED_HEAP_MIB);
  return outcomes
    .filter((outcome) => outcome.score >= bestScore - NEAR_BEST)
    .sort((a, b) => large(a) - large(b)
      || b.executor.cores - a.executor.cores
      || b.largest.share - a.largest.share
      || b.executor.containerMiB - a.executor.containerMiB)[0];
}

/** The first worker whose executors would have more cores than it has vCPUs, or -1. */
export function oversubscribedWorker({ layout }: Problem, { workers, executor }: Outcome): number {
  return workers.findIndex(({ executors }, index) => executors * executor.cores > layout.workers[index].shape.vcpus);
}

/** Where YARN's settings are not ours to choose, only a larger container keeps small executors from crowding a node. */
function padIfOversubscribed(problem: Problem, outcome: Outcome): Outcome {
  const { executorHeapMiB, executorOverheadMiB } = problem.request;
  const mayPad = outcome.overfills && executorHeapMiB !== undefined && executorOverheadMiB === undefined;
  if (!mayPad || oversubscribedWorker(problem, outcome) < 0) return outcome;
  return bestOf(problem, paddedFamilies(problem, outcome.executor), 0) ?? outcome;
}
