import type { Inputs, Module } from '@x/core';
import { isOwnFlag } from './is-own-flag';
import { SchemaView } from './schema-view';

/** The command that makes an example's call, quoted for a POSIX shell. What no flag spells goes to `--input`. */
export function exampleLine({ id, inputSchema }: Module, inputs: Inputs): string {
  const root = new SchemaView(inputSchema);
  const flags: string[] = [];
  const rest: [string, unknown][] = [];
  for (const [name, value] of Object.entries(inputs).filter(([, each]) => each !== undefined)) {
    const isFlag = root.names.includes(name) && /^[\w-]+$/.test(name) && !isOwnFlag(`--${name}`);
    const words = isFlag && wordsFor(name, value, root.property(name));
    if (words) flags.push(...words);
    else rest.push([name, value]);
  }
  const json = rest.length ? ['--input', JSON.stringify(Object.fromEntries(rest))] : [];
  const words = root.names.includes('input') ? [...json, id, ...flags] : [id, ...flags, ...json];
  return ['x-scan', 'call', ...words].map(quoted).join(' ');
}

function wordsFor(name: string, value: unknown, { types, isSwitch }: SchemaView): string[] | undefined {
  if (typeof value === 'boolean' && isSwitch) return [value ? `--${name}` : `--no-${name}`];
  if (typeof value !== 'string') return [`--${name}`, JSON.stringify(value)];
  // A flag would read these as something else.
  if (/^-|\p{C}/u.test(value) || (types.join() !== 'string' && /^([[{"\d]|(true|false|null)$)/.test(value))) {
    return undefined;
  }
  return [`--${name}`, value];
}

function quoted(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}
