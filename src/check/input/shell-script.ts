import { ExpansionBudget } from './limits';
import { Notes } from './notes';
import { Command, ShellLexer, Variables } from './shell-words';
import { looksLikeApplication } from './submit-options';
import { partOf, unknownWord, Word } from './word';
import { within } from '../../support/errors';

const OPENS_BLOCK = new Set(['if', 'case', 'for', 'while', 'until', '{']);
const CLOSES_BLOCK = new Set(['fi', 'esac', 'done', '}']);
const BEFORE_ASSIGNMENT = new Set(['export', 'readonly', 'local', 'declare', 'then', 'else', 'do', '{']);
const SETS_AT_RUN_TIME = new Set(['for', 'read', 'unset']);
const ONLY_MENTIONS = new Set(['echo', 'printf', 'which', 'type', 'grep', 'ls', '[', '[[', 'test']);

/** The words from `spark-submit` on, of each such command in `text`. Text that starts with an option counts as one. */
export function submitCommands(text: string, notes: Notes, budget: ExpansionBudget = new ExpansionBudget()): Word[][] {
  const variables: Variables = new Map();
  const lexer = new ShellLexer(text, variables, notes, budget);
  const found: Word[][] = [];
  let open: Word[] | undefined;
  let blockDepth = 0;
  for (const command of lexer.commands()) {
    const { words } = command;
    const [first] = words;
    if (open && continues(open, first)) {
      notes.reject('syntax', first.line, 'The shell would end the command before this line. It was read as a part of it; end the line above with a backslash.');
      words.forEach((word) => open!.push(word));
      continue;
    }
    blockDepth = Math.max(0, blockDepth + Number(OPENS_BLOCK.has(first.text)) - Number(CLOSES_BLOCK.has(first.text)));
    assign(command, variables, blockDepth > 0 || command.isGuarded);
    if (command.setsArray) continue;
    const isBareOptions = found.length === 0 && /^(--\w|-c$)/.test(first.text);
    const submits = isBareOptions ? [[{ text: 'spark-submit', line: first.line }, ...words]] : submitsIn(words, notes, budget);
    submits.forEach((submit) => found.push(submit));
    open = submits.at(-1);
  }
  return found;
}

/** The spark-submit commands that `command` runs: itself, behind a wrapper such as `nohup`, or through `bash -c`. */
export function submitsIn(command: readonly Word[], notes: Notes, budget: ExpansionBudget = new ExpansionBudget()): Word[][] {
  if (ONLY_MENTIONS.has(command[0]?.text)) return [];
  const start = command.findIndex(({ text }) => /^([^\s=]*\/)?spark-submit(\.cmd)?$/.test(text));
  if (start >= 0) return [command.slice(start)];

  const shell = command.findIndex(({ text }, index) => /(^|\/)(ba|z)?sh$/.test(text) && /^-[a-z]{0,5}c$/.test(command[index + 1]?.text ?? ''));
  const script = shell < 0 ? undefined : command[shell + 2];
  if (!script?.text.includes('spark-submit')) return [];
  budget.spend(script.text.length, script.line);
  const context = script.line === undefined ? 'in the script of -c' : `line ${script.line}: in the script of -c`;
  return within(context, () => submitCommands(script.text, notes.at(script.line), budget)).map((words) => words.map((word) => ({
    text: word.text, line: script.line, unresolved: partOf(script, word.text).unresolved ?? word.unresolved,
  })));
}

/** Whether a line that starts with `first` can only be the rest of `submit`. */
function continues(submit: readonly Word[], first: Word): boolean {
  if (first.line === submit[submit.length - 1].line) return false;
  const endsInOption = submit.slice(-2).some(({ text }) => text.startsWith('-'));
  return /^--?[A-Za-z]/.test(first.text) || (endsInOption && looksLikeApplication(first.text) && !first.text.startsWith('./'));
}

/** Record the variables that `command` sets. Inside a branch, loop or function, we cannot tell whether it runs. */
function assign({ words, setsArray }: Command, variables: Variables, isConditional: boolean): void {
  const set = (word: Word, value: (text: string) => readonly Word[]): void => {
    const [head, name, appends] = /^(\w+)(\+?)=/.exec(word.text)!;
    variables.set(name, isConditional || appends ? [unknownWord(name, `shell variable ${name}`, word.line)] : value(word.text.slice(head.length)));
  };
  const assignments = words.filter(({ text }) => !BEFORE_ASSIGNMENT.has(text));
  if (setsArray) {
    set(words[0], () => words.slice(1));
  } else if (SETS_AT_RUN_TIME.has(words[0].text)) {
    words.forEach(({ text }) => variables.delete(text));
  } else if (assignments.every(({ text }) => /^[A-Za-z_]\w*\+?=/.test(text))) {
    assignments.forEach((word) => set(word, (text) => [partOf(word, text)]));
  }
}
