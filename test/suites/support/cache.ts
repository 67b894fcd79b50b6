import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import * as path from 'node:path';

const CACHE = path.resolve(__dirname, '../../../.cache');

/**
 * A folder under `.cache/` that `build` fills once for each distinct list of `inputs`.
 *
 * A finished folder is published by a symbolic link, not renamed, because a Python environment records its own path.
 * An interrupted or concurrent build is therefore never seen half done.
 */
export function cachedFolder(name: string, inputs: readonly string[], build: (folder: string) => void): string {
  const digest = createHash('sha256').update(JSON.stringify(inputs)).digest('hex').slice(0, 12);
  const link = path.join(CACHE, `${name}-${digest}`);
  if (!fs.existsSync(link)) {
    buildAndPublish(link, build);
  }
  return fs.realpathSync(link);
}

function buildAndPublish(link: string, build: (folder: string) => void): void {
  fs.mkdirSync(CACHE, { recursive: true });
  const folder = fs.mkdtempSync(`${link}.`);
  try {
    build(folder);
    fs.symlinkSync(path.basename(folder), link);
  } catch (error) {
    fs.rmSync(folder, { recursive: true, force: true });
    const publishedByAnother = fs.existsSync(link);
    if (!publishedByAnother) {
      throw error;
    }
  }
}
