import { Command } from 'commander';

/** What scripts can rely on: for each flag, argument or JSON field, a few words on what it is. */
export type Surface = Record<string, string>;

/** A command's flags with their choices and defaults, its arguments, and what it cannot do without. */
export function usageSurface(command: Command): Surface {
  const surface: Surface = {};
  const add = (name: string, kind: string): string => (surface[`${command.name()} ${name}`] = kind);
  for (const option of command.options) {
    const value = option.required ? 'takes a value' : option.optional ? 'may take a value' : 'switch';
    const kind = option.defaultValue === undefined ? value : `${value}, default ${option.defaultValue}`;
    for (const flag of [option.long, option.short]) if (flag) add(flag, kind);
    for (const choice of option.argChoices ?? []) add(`${option.long} ${choice}`, 'choice');
  }
  command.registeredArguments.forEach((argument, index) => add(`argument ${index + 1}`, argument.variadic ? 'many' : 'one'));
  const required = [
    ...command.options.filter((option) => option.mandatory).map((option) => option.long),
    ...command.registeredArguments.flatMap((argument, index) => (argument.required ? [`argument ${index + 1}`] : [])),
  ];
  add('requires', required.join(', ') || 'nothing');
  return surface;
}

/** The types at each path of some JSON documents. Keys with dots are the user's or Spark's, not fields, and stand as `*`. */
export function jsonSurface(name: string, documents: readonly unknown[]): Surface {
  const types = new Map<string, Set<string>>();
  const visit = (path: string, value: unknown): void => {
    const type = value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;
    types.set(path, (types.get(path) ?? new Set()).add(type));
    if (Array.isArray(value)) value.forEach((item) => visit(`${path}[]`, item));
    if (type === 'object') Object.entries(value!).forEach(([key, member]) => visit(`${path}.${key.includes('.') ? '*' : key}`, member));
  };
  for (const document of documents) visit(`${name}: $`, document);
  return Object.fromEntries([...types].map(([path, seen]) => [path, [...seen].sort().join(' or ')]));
}

/** What was promised and is gone or different. Additions break nothing. */
export function breaches(promised: Surface, current: Surface): string[] {
  return Object.entries(promised)
    .filter(([name, kind]) => current[name] !== kind)
    .map(([name, kind]) => (name in current ? `${name} was '${kind}' and is now '${current[name]}'` : `${name} is gone`));
}

/** The promises with what is new. None of the old ones is dropped or changed. */
export function withAdditions(promised: Surface, current: Surface): Surface {
  return Object.fromEntries(Object.entries({ ...current, ...promised }).sort(([a], [b]) => (a < b ? -1 : 1)));
}
