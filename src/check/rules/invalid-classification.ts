import { SettingContext } from './rule';
import { checkClassifications } from '../../config/classifications';
import { attempt } from '../attempt';
import { Finding, finding } from '../finding';
import { Setting } from '../input/model';
import { toClassification } from '../settings';

/** EMR fails the launch over a classification that it does not know. Which it knows depends on the release. */
export function invalidClassification(setting: Setting, { cluster }: SettingContext): Finding[] {
  const { refusal } = attempt(() => checkClassifications([toClassification(setting)], cluster.release));
  if (!refusal) return [];
  const mayExist = cluster.releaseAssumed && setting.classification === 'spark-log4j';
  return [finding('invalid-classification', mayExist ? 'warning' : 'error', setting.line, refusal)];
}
