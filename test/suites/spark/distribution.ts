import * as path from 'node:path';
import { run } from '../support/command';
import { pythonEnvironment } from '../support/python';

/** The newest EMR release of each line, and the Apache Spark that it is built from. */
export const SPARK_3 = { release: 'emr-7.14.0', version: '3.5.8' };
export const SPARK_4 = { release: 'emr-spark-8.2.0', version: '4.1.3' };

export interface SparkDistribution {
  readonly home: string;
  readonly python: string;
  readonly classPath: string;
}

/** Apache Spark from PyPI, whose package holds the whole distribution. */
export function sparkDistribution(version: string): SparkDistribution {
  const { python } = pythonEnvironment(`pyspark-${version}`, [`pyspark==${version}`]);
  const packages = run(python, ['-c', 'import sysconfig; print(sysconfig.get_path("purelib"))']).trim();
  const home = path.join(packages, 'pyspark');
  return { home, python, classPath: path.join(home, 'jars', '*') };
}
