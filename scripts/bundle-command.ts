/** Bundles the compiled command, and saves the bytecode of the functions that typical runs call. */
import * as fs from 'fs';
import * as path from 'path';
import { buildSync } from 'esbuild';
import { bundleIn, cacheIn, compileBundle, runBundle } from '../src/cli/code-cache';

const ROOT = path.join(__dirname, '..');
const FOLDER = path.join(ROOT, 'lib', 'cli');
const NODES = ['--instance-type', 'm5.4xlarge', '--count', '10'];
const SAMPLES = path.join(ROOT, 'test', 'check', 'input', 'samples');
const RUNS = [
  ['size', ...NODES, '--task', 'r5.4xlarge:2'],
  ['check', path.join(SAMPLES, 'template.yaml')],
  ...['spark-defaults.conf', 'configurations.json', 'submit.sh'].map((name) => ['check', path.join(SAMPLES, name), ...NODES]),
];

// V8 would take the bytecode of an earlier bundle of the same length for this one's.
for (const name of fs.readdirSync(FOLDER).filter((each) => each.endsWith('.cache'))) fs.rmSync(path.join(FOLDER, name));
buildSync({ entryPoints: [path.join(FOLDER, 'main.js')], outfile: bundleIn(FOLDER), bundle: true, platform: 'node', external: ['@aws-sdk/client-emr'] });

const script = compileBundle(FOLDER);
process.stdout.write = () => true;
for (const args of RUNS) {
  process.argv = [process.execPath, 'emr-spark', ...args];
  runBundle(FOLDER, script);
}
process.once('beforeExit', () => {
  fs.writeFileSync(cacheIn(FOLDER), script.createCachedData());
  // The samples have findings, which are no failure of the build.
  process.exitCode = 0;
});
