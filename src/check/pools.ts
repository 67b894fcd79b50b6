import { Layout, Worker } from '../sizing/layout';
import { resourcesOf } from '../sizing/outcome';
import { ContainerPlan } from '../sizing/plan';
import { schedulable } from '../yarn/container';
import { containersOn } from '../yarn/placement';
import { NodePool, PoolNode } from '../yarn/pool';

export interface WorkerNode extends PoolNode {
  readonly worker: Worker;
}

export interface Pool extends NodePool {
  readonly types: readonly WorkerNode[];
}

/** An existing cluster at its largest, as the scheduler sees it. */
export function poolsOf({ largest, workers, scheduler }: Layout): Pool[] {
  const nodeOf = (worker: Worker): WorkerNode =>
    ({ ...schedulable({ memoryMiB: worker.memoryMiB, vcores: worker.vcores! }, scheduler), weight: worker.weight!, worker });
  return largest.filter(({ capacity }) => capacity > 0)
    .map(({ capacity, hostsMasters, workers: members }) => ({ capacity, hostsMasters, types: members.map((index) => nodeOf(workers[index])) }));
}

/** Each type of worker, and how many executors one of them holds when it is empty. */
export function executorsByWorker(pools: readonly Pool[], executor: ContainerPlan): { worker: Worker; executors: number }[] {
  return pools.flatMap(({ types }) => types).map((node) => ({ worker: node.worker, executors: containersOn(node, resourcesOf(executor)) }));
}

/** The pools when EMR fills each with the one type that holds the most, or the fewest, executors for its weight. */
export function withMix(pools: readonly Pool[], executor: ContainerPlan, mix: 'best' | 'worst'): Pool[] {
  const density = (node: WorkerNode): number => containersOn(node, resourcesOf(executor)) / node.weight;
  return pools.map((pool) => {
    const rising = [...pool.types].sort((a, b) => density(a) - density(b));
    return { ...pool, types: mix === 'best' ? rising.slice(-1) : rising.slice(0, 1) };
  });
}
