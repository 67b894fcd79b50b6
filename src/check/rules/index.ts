import { applicationMasterLimit } from './application-master-limit';
import { bareSize } from './bare-size';
import { conflictingSettings } from './conflicting-settings';
import { containerTooLarge } from './container-too-large';
import { deprecatedKey } from './deprecated-key';
import { driverExceedsPrimary } from './driver-exceeds-primary';
import { driversDisplaceExecutors } from './drivers-displace-executors';
import { fatExecutors } from './fat-executors';
import { fewerExecutors } from './fewer-executors';
import { fewerInClusterMode } from './fewer-in-cluster-mode';
import { fractionalSize } from './fractional-size';
import { ignoredSetting } from './ignored-setting';
import { initialAboveMax } from './initial-above-max';
import { instancesUnderDynamicAllocation } from './instances-under-dynamic-allocation';
import { invalidClassification } from './invalid-classification';
import { invalidValue } from './invalid-value';
import { maxExecutorsUnreachable } from './max-executors-unreachable';
import { misspeltKey } from './misspelt-key';
import { noRoomForExecutor } from './no-room-for-executor';
import { oversubscribedCores } from './oversubscribed-cores';
import { ApplicationRule, SettingRule } from './rule';
import { tinyExecutors } from './tiny-executors';
import { unknownDefault } from './unknown-default';
import { unmodelledSetting } from './unmodelled-setting';
import { unresolvedSetting } from './unresolved-value';
import { unusedNodes } from './unused-nodes';

/** Each runs once for every application. */
export const APPLICATION_RULES: readonly ApplicationRule[] = [
  containerTooLarge,
  noRoomForExecutor,
  fewerExecutors,
  maxExecutorsUnreachable,
  oversubscribedCores,
  unusedNodes,
  driverExceedsPrimary,
  fewerInClusterMode,
  applicationMasterLimit,
  driversDisplaceExecutors,
  instancesUnderDynamicAllocation,
  initialAboveMax,
  conflictingSettings,
  tinyExecutors,
  fatExecutors,
  unknownDefault,
];

/** Each runs once for every setting, where it is written. */
export const SETTING_RULES: readonly SettingRule[] = [
  bareSize,
  fractionalSize,
  invalidValue,
  deprecatedKey,
  misspeltKey,
  ignoredSetting,
  invalidClassification,
  unmodelledSetting,
  unresolvedSetting,
];
