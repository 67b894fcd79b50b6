import {
  Contender, SCOPT_VERSION, allCores, correctedRecipe, exhaustive, library, scopt, sevenPercentRecipe, tenPercentRecipe,
} from './contenders';
import { table } from './table';
import { sum } from '../src/support/numbers';
import { SweepCase, sweep, use } from '../test/sizing/exhaustive';
import { fewestExecutors } from '../test/sizing/oracle';

interface Result extends ReturnType<typeof use> {
  readonly asPromised: boolean;
  readonly slots: number;
}

/** What runs when the driver lands on the node where it costs most. */
function judge(contender: Contender, sweepCase: SweepCase): Result {
  const proposal = contender(sweepCase);
  if (!proposal) return { asPromised: false, slots: 0, cores: 0, memory: 0, score: 0 };
  const { executor, driver, nodeVcores = Infinity } = proposal;
  const nodes = Array(sweepCase.count).fill({ memory: sweepCase.shape.yarnMemoryMiB, vcores: nodeVcores, hostsMasters: true });
  const executors = Math.min(proposal.executors, fewestExecutors(nodes, executor, driver, 1));
  return {
    asPromised: executors > 0 && executors === proposal.executors,
    slots: executors * executor.vcores,
    ...use(sweepCase, { executors, cores: executor.vcores, containerMiB: executor.memory }),
  };
}

function useTable(cases: readonly SweepCase[]): string {
  const contenders: Record<string, Contender> = {
    'cdk-emr-spark': library({}),
    'recipe, 7% overhead': sevenPercentRecipe,
    'recipe, 10% overhead': tenPercentRecipe,
    'recipe, corrected for EMR': correctedRecipe,
    'maximize strategy': library({ strategy: 'maximize' }),
    [`scopt ${SCOPT_VERSION}`]: scopt(cases),
    'exhaustive search': exhaustive,
  };
  return table([
    ['sizing', 'granted as promised', 'nothing runs', 'core use', 'memory use', 'use score'],
    ...Object.entries(contenders).map(([name, contender]) => {
      const results = cases.map((sweepCase) => judge(contender, sweepCase));
      const mean = (figure: (result: Result) => number | boolean): string =>
        `${(100 * sum(results.map((result) => Number(figure(result)))) / results.length).toFixed(1)}%`;
      return [name, mean((r) => r.asPromised), mean((r) => r.slots === 0), mean((r) => r.cores), mean((r) => r.memory), mean((r) => r.score)];
    }),
  ]);
}

const SIZES = [['4', 4, 4], ['6 to 8', 5, 8], ['12 to 16', 9, 16], ['24 to 48', 17, 48], ['64 and more', 49, Infinity]] as const;

function slotsTable(cases: readonly SweepCase[]): string {
  return table([
    ['vCPUs a node', 'one core reserved', 'no core reserved'],
    ...SIZES.map(([name, least, most]) => {
      const slots = (contender: Contender): number =>
        sum(cases.filter(({ shape }) => shape.vcpus >= least && shape.vcpus <= most).map((sweepCase) => judge(contender, sweepCase).slots));
      return [name, ...[1, 0].map((reservedCoresPerNode) => `${(100 * slots(library({ reservedCoresPerNode })) / slots(allCores)).toFixed(1)}%`)];
    }),
  ]);
}

export function qualityReport(): string {
  const cases = sweep();
  return [
    `Quality over ${cases.length} clusters:`, useTable(cases),
    'Task slots, as a share of those of the all-cores layout:', slotsTable(cases),
  ].join('\n\n');
}
