import jsonata from 'jsonata';

/** What EMR answers to a task. Throw `{ Error, Cause }` to fail it; call `spend` to let time pass. */
export type Emr = (action: string, parameters: any, spend: (seconds: number) => void) => unknown;

export interface Execution {
  readonly visited: string[];
  readonly calls: { action: string; parameters: any; timeoutSeconds?: number }[];
  output?: any;
  failure?: { Error: string; Cause: string };
}

/** Runs the part of the States Language that a workflow uses, with the real JSONata engine and a simulated clock. */
export async function execute(definition: any, input: unknown, emr: Emr): Promise<Execution> {
  const context = { Execution: { Input: input, Name: 'run-1', StartTime: '2026-01-01T00:00:00Z' } };
  let now = Date.parse(context.Execution.StartTime);
  const variables: Record<string, unknown> = {};
  const execution: Execution = { visited: [], calls: [] };

  async function evaluate(value: any, states = {}): Promise<any> {
    if (Array.isArray(value)) return Promise.all(value.map((item) => evaluate(item, states)));
    if (typeof value === 'object' && value !== null) {
      return Object.fromEntries(await Promise.all(Object.entries(value).map(async ([key, member]) => [key, await evaluate(member, states)])));
    }
    const [, source] = /^\{%(.*)%\}$/s.exec(typeof value === 'string' ? value : '') ?? [];
    if (source === undefined) return value;
    const result = await jsonata(source).evaluate(undefined, { ...variables, states: { context, ...states }, millis: () => now });
    if (result === undefined) throw new Error(`States.QueryEvaluationError: ${source} is undefined`);
    return JSON.parse(JSON.stringify(result));
  }

  async function follow(branch: any, states = {}) {
    Object.assign(variables, await evaluate(branch.Assign ?? {}, states));
    return branch.Next;
  }

  async function runTask(state: any) {
    const matching = (handlers: any[] = [], error: string) => handlers.find(({ ErrorEquals }) => ErrorEquals.includes(error) || ErrorEquals.includes('States.ALL'));
    for (let retries = 0; ; retries++) {
      const call = { action: state.Resource.split(':').pop(), parameters: await evaluate(state.Arguments), timeoutSeconds: await evaluate(state.TimeoutSeconds) };
      execution.calls.push(call);
      const spend = (seconds: number) => {
        now += 1000 * Math.min(seconds, call.timeoutSeconds ?? Infinity);
        if (seconds > call.timeoutSeconds) throw { Error: 'States.Timeout' };
      };
      try {
        return await follow(state, { result: emr(call.action, call.parameters, spend) });
      } catch (errorOutput: any) {
        if (errorOutput instanceof Error) throw errorOutput;
        if (retries < (matching(state.Retry, errorOutput.Error)?.MaxAttempts ?? 0)) continue;
        const catcher = matching(state.Catch, errorOutput.Error);
        if (!catcher) execution.failure = errorOutput;
        return catcher && follow(catcher, { errorOutput });
      }
    }
  }

  async function choose(state: any) {
    for (const choice of state.Choices) {
      if (await evaluate(choice.Condition)) return follow(choice);
    }
    return state.Default;
  }

  for (let name = definition.StartAt; name;) {
    const state = definition.States[name];
    execution.visited.push(name);
    if (state.Type === 'Succeed') execution.output = await evaluate(state.Output);
    if (state.Type === 'Fail') execution.failure = await evaluate({ Error: state.Error, Cause: state.Cause });
    name = state.Type === 'Task' ? await runTask(state) : state.Type === 'Choice' ? await choose(state) : undefined;
  }
  return execution;
}
