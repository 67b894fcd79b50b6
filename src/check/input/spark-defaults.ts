import { Pair, parseLines } from 'dot-properties';
import { noteOverridden } from './duplicates';
import { lineFinder } from './lines';
import { Setting } from './model';
import { errorAt, Notes, quoted } from './notes';
import { plainSpaces, plainValue, withoutCurlyQuotes } from './typography';
import { isSizingKey } from '../../config/spark-keys';

const COMMENT_LINE = /^[ \t\f]*[#!]/;
const COMMENT_AFTER_SCALAR = /^(\d[\w.]*|true|false)\s+(?:#|\/\/)/i;
const QUOTED_SCALAR = /^(["'])([\w.]+)\1$/;

/** Read spark-defaults.conf, which is a Java properties file. */
export function readSparkDefaults(text: string, notes: Notes): Setting[] {
  const plain = text.split('\n').map((line, index) => plainLine(line, index + 1, notes)).join('\n');
  const lineAt = lineFinder(plain);
  const pairs = parseLines(plain, true).filter((node): node is Required<Pair> => node.type === 'PAIR');
  const settings = pairs.flatMap((pair) => {
    const line = lineAt(pair.range[0]);
    assertNoSwallowedSetting(plain.slice(pair.range[0], pair.range.at(-1)), line);
    return toSetting(pair, line, notes) ?? [];
  });
  noteOverridden(settings, notes);
  return settings;
}

function plainLine(text: string, line: number, notes: Notes): string {
  if (COMMENT_LINE.test(text)) return text;
  const plain = plainSpaces(text, line, notes);
  const trimmed = plain.trimEnd();
  if (trimmed === plain || !/(?<!\\)\\$/.test(trimmed)) return plain;
  notes.reject('syntax', line, 'A space follows the backslash, so Spark would not continue the line. It was read as continued; delete the space.');
  return trimmed;
}

function assertNoSwallowedSetting(source: string, line: number): void {
  const [first, second] = source.split('\n');
  if (second !== undefined && /^spark\.[\w.]+[\s=:]+\w+\s*\\$/.test(first) && /^\s*spark\.[\w.]+[\s=:]/.test(second)) {
    throw errorAt(line, `the backslash makes the next setting, ${quoted(second.trim())}, part of this value. Delete the backslash.`);
  }
}

function toSetting({ key, value }: Pair, line: number, notes: Notes): Setting | undefined {
  if (!key.startsWith('spark.')) {
    notes.remark('ignored', line, `Spark ignores ${quoted(key)}, as it does not start with 'spark.'. Correct the key, or remove the line.`);
    return undefined;
  }
  const uncommented = COMMENT_AFTER_SCALAR.exec(value.trim())?.[1];
  if (uncommented) {
    notes.reject('syntax', line, `Spark takes the comment as part of the value of ${quoted(key)}. It was read as ${quoted(uncommented)}; give the comment its own line.`);
  }
  const unquoted = isSizingKey(key) ? QUOTED_SCALAR.exec(value.trim())?.[2] : undefined;
  if (unquoted) notes.reject('syntax', line, `Spark takes the quotes as part of the value of ${key}. It was read as ${quoted(unquoted)}; delete them.`);
  const plain = withoutCurlyQuotes(plainValue(key, uncommented ?? unquoted ?? value.trim(), line, notes), line, notes);
  return { classification: 'spark-defaults', key, value: plain, line };
}
