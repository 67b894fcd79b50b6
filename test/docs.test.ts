import * as fs from 'fs';
import * as path from 'path';
import { App } from 'aws-cdk-lib';
import { split } from 'shlex';
import * as ts from 'typescript';
import { emrSpark } from './cli/emr-spark';
import { typeErrors } from './type-check';
import * as library from '../src';

process.env.CDK_VALIDATION = 'false';

const ROOT = path.join(__dirname, '..');
const PAGES = ['README.md', ...fs.readdirSync(path.join(ROOT, 'docs')).filter((name) => name.endsWith('.md')).map((name) => `docs/${name}`)];
const read = (page: string) => fs.readFileSync(path.join(ROOT, page), 'utf8');

/** What a snippet without imports may take for granted. */
const PREAMBLE = `
import {
  App, Duration, SecretValue, Size, Stack, aws_ec2 as ec2, aws_emr as emr, aws_events_targets as targets, aws_iam as iam, aws_kms as kms, aws_s3 as s3,
  aws_scheduler as scheduler, aws_sns as sns, aws_stepfunctions as sfn, aws_stepfunctions_tasks as tasks,
} from 'aws-cdk-lib';
import { ${Object.keys(library).join(', ')} } from 'cdk-emr-spark';
export const stack = new Stack(new App(), 'Manual');
const vpc = new ec2.Vpc(stack, 'Vpc');
const bucket = new s3.Bucket(stack, 'Bucket');
const key = new kms.Key(stack, 'Key');
const release = EmrRelease.of('emr-7.13.0');
const nodes = ClusterNodes.groups({ core: { instanceType: new ec2.InstanceType('m5.4xlarge'), instanceCount: 10 } });
const cluster = new SparkCluster(stack, 'Cluster', { vpc, release, nodes });
const application = SparkApplication.python(SparkCode.fromUri('s3://code/job.py'));
`;

/** The fenced blocks of a language, each with the \`text\` block that follows it, which is its output. */
function blocks(language: string) {
  const pattern = new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\`\\n(?:\\n\`\`\`text\\n([^]*?)^\`\`\`)?`, 'gm');
  return PAGES.flatMap((page) => [...read(page).matchAll(pattern)].map(([, code, output], index) => ({ name: `${path.basename(page, '.md')}-${index + 1}`, code, output })));
}

/** A line of three dots stands for any lines. */
function expectOutput(actual: string, shown: string) {
  const pattern = shown.split(/^\.\.\.\n/m).map((part) => part.replace(/[.*+?^${}()|[\]\\]/g, '\\$&')).join('(?:.*\\n)*?');
  if (!new RegExp(`^${pattern}$`).test(actual)) expect(actual).toBe(shown);
}

const programs = blocks('ts').map((block) => ({ ...block, code: block.code.startsWith('import') ? block.code : PREAMBLE + block.code }));

test('the TypeScript of the manual compiles', () => {
  expect(programs.length).toBeGreaterThan(10);
  expect(typeErrors(Object.fromEntries(programs.map(({ name, code }) => [name, code])))).toEqual([]);
}, 180_000);

describe.each(programs)('$name', ({ code, output }) => {
  let printed = '';
  const run = () => {
    const { outputText } = ts.transpileModule(code, { compilerOptions: { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 } });
    const exported: any = {};
    const print = (text: unknown) => (printed += `${text}\n`);
    new Function('require', 'exports', 'console', outputText)(require, exported, { log: print, error: print });
    if (exported.stack) App.of(exported.stack)!.synth();
  };

  // A snippet that shows tests registers them here.
  if (/^test\(/m.test(code)) {
    run();
  } else {
    test('runs, and prints what is shown', () => {
      expect(run).not.toThrow();
      if (output) expectOutput(printed, output);
    });
  }
});

const commands = blocks('console').flatMap(({ code }) => code.split(/^\$ /m).slice(1).map((run) => run.split(/\n([^]*)/, 2)));

test.each(commands)('$ %s', async (command, shown) => {
  const { stdout, stderr } = await emrSpark(split(command).slice(2));
  expect(command).toMatch(/^npx emr-spark /);
  expectOutput(stdout + stderr, shown);
});

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const anchors = (file: string) => [...read(file).matchAll(/^#+ (.*)/gm)].map(([, title]) => title.toLowerCase().replace(/[^\w -]/g, '').replace(/ /g, '-'));
  const broken = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(([, target, anchor]) => {
    const file = target ? path.join(path.dirname(page), target) : page;
    return !fs.existsSync(path.join(ROOT, file)) || (anchor && !anchors(file).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
