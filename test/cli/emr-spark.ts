import { Readable } from 'node:stream';
import { Io } from '../../src/cli/io';
import { run } from '../../src/cli/program';

export interface Surroundings {
  readonly stdin?: string | Uint8Array;
  readonly env?: NodeJS.ProcessEnv;
  readonly isTTY?: boolean;
}

/** An `Io` that collects what is printed. */
export function capturedIo({ stdin = '', env = {}, isTTY = false }: Surroundings = {}) {
  const printed = { stdout: '', stderr: '' };
  const io: Io = {
    stdout: { write: (text) => (printed.stdout += text) },
    stderr: { write: (text) => (printed.stderr += text) },
    stdin: Readable.from([Buffer.from(stdin)]),
    env,
    isTTY,
    exitCode: 0,
  };
  return { io, printed };
}

/** Runs the command in this process. A string is split at its spaces. */
export async function emrSpark(args: string | readonly string[], surroundings?: Surroundings) {
  const { io, printed } = capturedIo(surroundings);
  const exitCode = await run(typeof args === 'string' ? args.split(' ').filter(Boolean) : args, io);
  return { exitCode, ...printed };
}
