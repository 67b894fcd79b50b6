import * as path from 'node:path';
import { cachedFolder } from './cache';
import { run } from './command';

export interface PythonEnvironment {
  /** The folder of the packages' commands. */
  readonly bin: string;
  readonly python: string;
}

/** A cached virtual environment with the given pinned requirements, such as `pyspark==3.5.8`. */
export function pythonEnvironment(name: string, requirements: readonly string[]): PythonEnvironment {
  const interpreter = run('python3', ['-c', 'import sys; print(sys.executable, sys.version)']);
  const root = cachedFolder(name, [interpreter, ...requirements], (folder) => {
    run('python3', ['-m', 'venv', folder]);
    run(path.join(folder, 'bin', 'python'), ['-m', 'pip', 'install', '--quiet', ...requirements]);
  });
  return { bin: path.join(root, 'bin'), python: path.join(root, 'bin', 'python') };
}
