/** How Spark divides an executor's heap. Reserved, user, execution and storage memory add up to the heap. */
export interface HeapRegions {
  /** What Spark keeps for itself. */
  readonly reservedMiB: number;
  /** What is left for your own objects. */
  readonly userMiB: number;
  /** Execution and storage memory together; each may borrow from the other. */
  readonly unifiedMiB: number;
  /** The part of unified memory for shuffles, joins and sorts. */
  readonly executionMiB: number;
  /** The part of unified memory from which cached data is never evicted. */
  readonly storageMiB: number;
}

const RESERVED_MIB = 300;

/** Spark needs 450 MiB as the JVM reports it; 512 clears that under every garbage collector. */
export const MIN_HEAP_MIB = 512;

export function heapRegions(heapMiB: number, memoryFraction: number = 0.6, storageFraction: number = 0.5): HeapRegions {
  const unifiedMiB = Math.trunc((heapMiB - RESERVED_MIB) * memoryFraction);
  const storageMiB = Math.trunc(unifiedMiB * storageFraction);
  return { reservedMiB: RESERVED_MIB, userMiB: heapMiB - RESERVED_MIB - unifiedMiB, unifiedMiB, executionMiB: unifiedMiB - storageMiB, storageMiB };
}
