import { aws_emr as emr, aws_stepfunctions_tasks as tasks } from 'aws-cdk-lib';
import { Classification, toApiConfigurations } from '../config/classifications';

/** EMR configurations, in the shape that each of their consumers takes. */
export class ConfigurationList {
  /** @internal */
  public static _of(entries: readonly Classification[]): ConfigurationList {
    return new ConfigurationList(entries);
  }

  private constructor(private readonly entries: readonly Classification[]) {}

  /** For the `configurations` of a `CfnCluster`, of its groups, or of the instance types of its fleets. */
  public toCfn(): emr.CfnCluster.ConfigurationProperty[] {
    return toCfnConfigurations(this.entries);
  }

  /** For the same places in Step Functions' `EmrCreateCluster`. */
  public toStepFunctions(): tasks.EmrCreateCluster.ConfigurationProperty[] {
    return structuredClone([...this.entries]);
  }

  /** For the EMR API and `aws emr create-cluster --configurations`. */
  public toApi(): any[] {
    return toApiConfigurations(this.toStepFunctions() as Classification[]);
  }
}

export function toCfnConfigurations(entries: readonly Classification[]): emr.CfnCluster.ConfigurationProperty[] {
  return entries.map(({ classification, properties, configurations }) => ({
    classification,
    ...(properties && { configurationProperties: { ...properties } }),
    ...(configurations && { configurations: toCfnConfigurations(configurations) }),
  }));
}
