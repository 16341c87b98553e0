import type { Module } from '@x/core';
import { routeOf } from '@x/scanner';
import { printable, printableLine } from '../text/printable';
import { exampleLine } from './example-line';
import { findField, listFields, type Field } from './find-field';
import { isOwnFlag } from './is-own-flag';
import { traitsOf } from './render-list';
import { SchemaView } from './schema-view';

const MAX_FLAG_WIDTH = 36;

const LIMITS = {
  format: 'format',
  minimum: 'at least',
  exclusiveMinimum: 'above',
  maximum: 'at most',
  exclusiveMaximum: 'below',
  minLength: 'shortest',
  maxLength: 'longest',
  pattern: 'matches',
};

const OWN_OPTIONS = [
  ['--input <json>', 'all inputs as JSON: a file, - for stdin, or the object itself'],
  ['--yes', 'approve the call without being asked'],
  ['--raw', 'print text or bytes as they are, not as JSON'],
] as const;

/** What `x-scan call <id> --help` prints. */
export function renderHelp(module: Module): string {
  const { id, description, documentation, examples } = module;
  const root = new SchemaView(module.inputSchema);
  const traits = traitsOf(module);
  const isOpen = root.isOpen || Boolean(routeOf(module)?.open.length);
  const inputs = columns(listFields(root).map((field) => [flagOf(field), notesOn(field)]));
  const options = OWN_OPTIONS.map(([flag, help]) => {
    const isShared = findField(flag.replace(/^--| .*/g, ''), root);
    return [flag, isShared ? `${help} (put it before the ID)` : help];
  });
  const samples = examples.flatMap(({ title, inputs }) => [
    `  # ${printableLine(title)}`,
    `  ${exampleLine(module, inputs)}`,
  ]);

  const blocks = [
    [`Usage: x-scan call ${id} [inputs] [options]`],
    [description.trim(), ...(traits.length ? [`(${traits.join(', ')})`] : [])],
    documentation ? [documentation.trim()] : [],
    [
      'Inputs:',
      ...inputs,
      ...(isOpen ? ['  Any other flag is passed on.'] : inputs.length ? [] : ['  None.']),
    ],
    ['Options:', ...columns(options), '  For more, see x-scan call --help.'],
    samples.length ? ['Examples:', ...samples] : [],
  ];
  const text = blocks.flatMap((lines) => (lines.length ? lines.join('\n') : [])).join('\n\n');
  return `${printable(text)}\n`;
}

function flagOf({ path, view }: Field): string {
  const name = path.join('.');
  return view.isSwitch
    ? `--${name}, --no-${name}`
    : `--${name} <${placeholderOf(view.isList ? view.item() : view)}>`;
}

function placeholderOf({ isFile, choices, types }: SchemaView): string {
  if (isFile) return 'file';
  const names = types.map(
    (type) => ({ string: 'text', object: 'json', array: 'json' })[type as string] ?? type,
  );
  return (choices?.map(String) ?? [...new Set(names)]).join('|') || 'value';
}

function notesOn({ path, view, isRequired }: Field & { isRequired: boolean }): string {
  const [description, fallback] = [view.keyword('description'), view.keyword('default')];
  const limits = Object.entries(LIMITS).flatMap(([keyword, words]) => {
    const limit = view.keyword(keyword) as string | number | undefined;
    // Schema libraries add the bounds of a safe integer, and a long pattern for each format.
    const isNoise =
      Math.abs(Number(limit)) === Number.MAX_SAFE_INTEGER ||
      (keyword === 'pattern' && view.keyword('format'));
    return limit === undefined || isNoise ? [] : `${words} ${limit}`;
  });
  const notes = [
    isRequired && 'required',
    view.isList && 'repeatable',
    ...limits,
    fallback !== undefined && `default: ${JSON.stringify(fallback)}`,
    view.keyword('deprecated') === true && 'deprecated',
    isOwnFlag(`--${path.join('.')}`) && 'put it after --',
  ].filter(Boolean);
  return [typeof description === 'string' && description, notes.length && `(${notes.join('; ')})`]
    .filter(Boolean)
    .join(' ');
}

function columns(rows: readonly string[][]): string[] {
  const width = Math.max(
    0,
    ...rows.map(([flag = '']) => flag.length).filter((length) => length <= MAX_FLAG_WIDTH),
  );
  return rows.map(([flag = '', help = '']) =>
    `  ${printableLine(flag).padEnd(width)}  ${printableLine(help)}`.trimEnd(),
  );
}
