import { NodeView, masterName } from './parts';
import { Properties } from '../config/classifications';
import { planProperties } from '../config/spark-properties';
import { NodePlan, SparkPlan } from '../sizing/plan';
import { plural, sizeText } from '../support/text';

export function percent(share: number): string {
  return `${Math.round(100 * share)}%`;
}

export function headline({ maxExecutors, executor, taskSlots, concurrentApplications }: SparkPlan): string {
  const each = concurrentApplications > 1 ? ` for each of ${concurrentApplications} applications` : '';
  return `${plural(maxExecutors, 'executor')} of ${plural(executor.cores, 'core')} and ${sizeText(executor.heapMiB)}: ${plural(taskSlots, 'task slot')}${each}`;
}

export function useSentence({ strategy, deployMode, coreUse, memoryUse }: SparkPlan): string {
  return `Strategy ${strategy}, ${deployMode} mode. Executors use ${percent(coreUse)} of usable cores and ${percent(memoryUse)} of YARN's memory.`;
}

export function groupTitle({ group, instanceType, maxInstanceCount }: NodePlan): string {
  return `${group}: ${maxInstanceCount === undefined ? '' : `${maxInstanceCount} × `}${instanceType}`;
}

export function shapeText({ vcpus, ramMiB, yarnMemoryMiB }: NodePlan): string {
  return `${plural(vcpus, 'vCPU')}, ${yarnMemoryMiB} of ${ramMiB} MiB for YARN`;
}

export function viewTitle(plan: SparkPlan, { executors, hasMaster }: NodeView): string {
  const master = hasMaster ? ` and the ${masterName(plan)}` : '';
  return `A node with ${plural(executors, 'executor')}${master}`;
}

/** The Spark properties that a plan alone determines. */
export function settingsOf(plan: SparkPlan): Properties {
  const { offHeapMiB, pysparkMiB } = plan.executor;
  const properties = planProperties(plan, { offHeapMiB: offHeapMiB || undefined, pysparkMiB: pysparkMiB || undefined });
  return Object.fromEntries(Object.entries(properties).filter(([key]) => key !== 'spark.yarn.heterogeneousExecutors.enabled'));
}
