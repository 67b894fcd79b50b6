import * as path from 'node:path';
import { Outcome, Scenario } from './scenario';
import { run } from '../support/command';
import { javaTools } from '../support/java';
import { compileWithDependencies } from '../support/maven';

/** Plays the scenarios on Hadoop's ResourceManager, all in one JVM. Returns for each the outcomes of its applications. */
export function schedule(scenarios: readonly Scenario[]): Outcome[][] {
  const classPath = compileWithDependencies('scheduler', path.join(__dirname, 'harness'));
  const input = scenarios.map((scenario) => JSON.stringify(scenario)).join('\n');
  const output = run(javaTools().java, ['-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1', '-cp', classPath, 'Main'], { input });
  return output.split('\n').filter(Boolean).map((line) => JSON.parse(line));
}
