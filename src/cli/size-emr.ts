import { ApiConfiguration, mergeClassifications, toApiConfigurations } from '../config/classifications';
import { SizedCluster } from '../config/cluster-sizing';
import { markets } from '../sizing/topology';

/** An entry of `aws emr create-cluster --instance-groups`. */
interface InstanceGroup {
  readonly Name: string;
  readonly InstanceGroupType: 'MASTER' | 'CORE' | 'TASK';
  readonly InstanceType: string;
  readonly InstanceCount: number;
  readonly Configurations?: ApiConfiguration[];
}

/** Whether one cluster-level yarn-site can describe every worker. */
export function workersAreAlike({ workerConfigurations }: SizedCluster): boolean {
  return new Set(workerConfigurations.map((entries) => JSON.stringify(entries))).size === 1;
}

/** For `--configurations`, which reaches every node: a node's memory and vcores go in only where all workers share them. */
export function clusterConfigurations(cluster: SizedCluster): ApiConfiguration[] {
  const shared = workersAreAlike(cluster) ? cluster.workerConfigurations[0] : [];
  return toApiConfigurations(mergeClassifications([...cluster.configurations, ...shared]));
}

/** For `--instance-groups`: the planned nodes, each group with its memory and vcores. */
export function instanceGroups({ layout, workerConfigurations }: SizedCluster): InstanceGroup[] {
  return [
    { Name: 'primary', InstanceGroupType: 'MASTER', InstanceType: layout.topology.primary[0].name, InstanceCount: 1 },
    ...layout.workers.map(({ set, shape }, index): InstanceGroup => ({
      Name: set.name,
      InstanceGroupType: set.role === 'core' ? 'CORE' : 'TASK',
      InstanceType: shape.name,
      InstanceCount: markets(set)[0].current,
      Configurations: toApiConfigurations(workerConfigurations[index]),
    })),
  ];
}
