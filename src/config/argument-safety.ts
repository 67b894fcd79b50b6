import { InputError } from '../support/errors';

/** What YARN's launch script does to an argument of a cluster-mode driver. Spark's own quoting does not cover these. */
const YARN_HAZARDS: readonly (readonly [RegExp, string])[] = [
  [/`/, 'would run the text between backticks as a command on the node'],
  [/\{\{/, "would turn '{{' into '$' and expand what follows"],
  [/\}\}/, "would delete '}}' (in JSON, '} }' is safe)"],
  [/<(LOG_DIR|CPS|ADD_OPENS)>/, 'would replace that marker'],
  [/\\[\\$"\n]/, 'would drop or act on a backslash before a backslash, a dollar sign, a double quote or a line break'],
];

/** Markers that Spark and YARN document for JVM options, where they are meant. */
const JAVA_OPTION_MARKERS = /\{\{\w+\}\}|<LOG_DIR>/g;

function quoted(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 77)}...` : text);
}

/** Refuse text that the EMR API does not take, or that may not reach the program as an argument. */
export function checkStepText(name: string, text: string): void {
  if (typeof text !== 'string') throw new InputError(`${name} must be text, got ${JSON.stringify(text)}. Put it in quotes.`);
  if (text === '') {
    throw new InputError(`${name} is empty, and EMR does not promise to pass an empty argument on. Leave it out, or join it to its option as --name=.`);
  }
  if (/[^\t\n\r\u{20}-\u{D7FF}\u{E000}-\u{FFFD}\u{10000}-\u{10FFFF}]/u.test(text)) {
    throw new InputError(`${name} ${quoted(text)} holds a control character, which the EMR API refuses. Encode it, as base64 for one.`);
  }
}

function hazardOf(text: string): string | undefined {
  return YARN_HAZARDS.find(([pattern]) => pattern.test(text))?.[1];
}

export function checkClusterModeArgument(name: string, text: string): void {
  const hazard = hazardOf(text);
  if (hazard) {
    throw new InputError(`${name} ${quoted(text)} would not arrive intact: in cluster mode YARN ${hazard}. `
      + 'Use client deploy mode, pass the text in a file, or encode it as base64.');
  }
}

/** JVM options take the same way through YARN's launch script. */
export function checkJavaOptions(key: string, text: string): void {
  const executor = !key.startsWith('spark.driver.');
  if (/(^|\s)-Xmx/.test(text) || (executor && /-Xmx|-Dspark/.test(text))) {
    throw new InputError(`${key} ${quoted(text)} sets a heap size or a Spark property, which Spark refuses. Use the sizing options or sparkProperties.`);
  }
  // Spark splits the options into words first, which takes care of backslashes.
  const hazard = hazardOf(text.replace(JAVA_OPTION_MARKERS, '').replaceAll('\\', ''));
  if (hazard) throw new InputError(`${key} ${quoted(text)} would not arrive intact: YARN ${hazard}. Pass that value in a file instead.`);
}

export function isJavaOptionsKey(key: string): boolean {
  return /^spark\.(driver|executor|yarn\.am)\.(extra|default)JavaOptions$/.test(key);
}
