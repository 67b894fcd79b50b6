import { stringify } from 'dot-properties';
import { clusterConfigurations, instanceGroups, workersAreAlike } from './size-emr';
import { fullPlan, sparkPropertiesOf } from './size-plan';
import { NEWEST_RELEASE } from '../catalog/releases';
import { SizedCluster, existingCluster } from '../config/cluster-sizing';
import { shellCommand, submitFlags } from '../config/spark-submit';
import { planHtml } from '../report/plan-html';
import { planText } from '../report/plan-text';
import { NodePlan, SparkPlan } from '../sizing/plan';
import { sum } from '../support/numbers';

export interface SizeFormat {
  /** Without a final line break. */
  readonly render: (cluster: SizedCluster, colour: boolean) => string;
  /** What a format that holds only settings cannot say itself, for standard error. */
  readonly remarks?: (cluster: SizedCluster) => string[];
}

export const SIZE_FORMATS = {
  'text': {
    render: (cluster, colour) => planText(cluster.plan, { colour, properties: sparkPropertiesOf(cluster) }),
  },
  'json': {
    render: (cluster) => json(fullPlan(cluster)),
  },
  'emr': {
    render: (cluster) => json(clusterConfigurations(cluster)),
    remarks: (cluster) => [...warnings(cluster), workersAreAlike(cluster) ? countNote(cluster.plan) : GROUPS_NOTE],
  },
  'emr-groups': {
    render: (cluster) => json(instanceGroups(cluster)),
    remarks: warnings,
  },
  'spark-defaults': {
    render: (cluster) => stringify(Object.entries(sparkPropertiesOf(cluster)), { keySep: ' ', latin1: false, lineWidth: null }),
    remarks: sparkOnlyRemarks,
  },
  'submit': {
    render: (cluster) => shellCommand(submitFlags(cluster.plan.deployMode, sparkPropertiesOf(cluster))),
    remarks: sparkOnlyRemarks,
  },
  'html': {
    render: (cluster) => planHtml(cluster.plan, sparkPropertiesOf(cluster)),
  },
} satisfies Record<string, SizeFormat>;

const GROUPS_NOTE = 'note: these groups need YARN settings of their own, which --configurations cannot hold. '
  + 'For the plan to hold, also give --instance-groups the output of --format emr-groups.';

const YARN_NOTE = "note: this plan relies on YARN settings that may not be EMR's defaults. --format emr has them; "
  + 'for a cluster that exists, emr-spark submit plans with the settings that it has.';

function json(value: unknown): string {
  return JSON.stringify(value, undefined, 2);
}

function warnings({ plan }: SizedCluster): string[] {
  return plan.warnings.map(({ message }) => `warning: ${message}`);
}

function countNote({ nodes }: SparkPlan): string {
  const workers = sum(nodes.map((node) => node.maxInstanceCount!));
  return `note: the --instance-count of aws emr create-cluster includes the primary node, so this plan needs ${workers + 1}.`;
}

function sparkOnlyRemarks(cluster: SizedCluster): string[] {
  return [...warnings(cluster), ...(holdsOnStockYarn(cluster) ? [] : [YARN_NOTE])];
}

/** EMR's own settings count memory only, and limit the size of a container and the share of ApplicationMasters. */
function holdsOnStockYarn({ plan, layout }: SizedCluster): boolean {
  const { maxMiB = Infinity, maxVcores = Infinity } = existingCluster({ release: NEWEST_RELEASE, topology: layout.topology }).layout.scheduler;
  const memoryDecides = ({ load, loadWithMaster = load }: NodePlan): boolean =>
    Math.max(load.idleMemoryMiB, loadWithMaster.idleMemoryMiB) < plan.executor.containerMiB;
  return plan.concurrentApplications === 1
    && [plan.executor, plan.applicationMaster].every(({ containerMiB, cores }) => containerMiB <= maxMiB && cores <= maxVcores)
    && plan.nodes.every((node) => node.yarnMemorySource !== 'custom' && memoryDecides(node));
}
