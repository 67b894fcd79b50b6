import * as fs from 'fs';
import { createRequire } from 'module';
import * as path from 'path';
import { Script } from 'vm';

/** The whole command in one file, which the build puts in `folder`. */
export function bundleIn(folder: string): string {
  return path.join(folder, 'bundle.js');
}

/** V8's bytecode for the bundle. It suits only the engine that made it; any other compiles the source. */
export function cacheIn(folder: string): string {
  return path.join(folder, `bundle.${process.platform}-${process.arch}-${process.versions.v8.split('-')[0]}.cache`);
}

/** Loading and compiling code is most of the command's run time, so it starts from one file and that file's bytecode. */
export function compileBundle(folder: string): Script {
  const cachedData = fs.existsSync(cacheIn(folder)) ? fs.readFileSync(cacheIn(folder)) : undefined;
  return new Script(`(function (require, exports) {${fs.readFileSync(bundleIn(folder), 'utf8')}\n})`, { filename: bundleIn(folder), cachedData });
}

export function runBundle(folder: string, script: Script = compileBundle(folder)): void {
  script.runInThisContext()(createRequire(bundleIn(folder)), {});
}
