import { UsageError } from '../cli-error';
import { didYouMean } from '../text/did-you-mean';
import { inexactNumberIn, losesDigits } from './exact-numbers';
import { readFileInput } from './read-file-input';
import type { SchemaView } from './schema-view';

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** Turns the texts of a flag, one for each use, into the value of its field. Files are found from `folder`. */
export function readValue(texts: readonly string[], view: SchemaView, folder: string): unknown {
  const [text = '', second] = texts;
  const { types, isList } = view;
  if (!isList && second === undefined) return readSingle(text, view, folder);
  if (types.length && !types.includes('array'))
    throw new UsageError('it takes one value, but was given twice.');
  if (second === undefined && text === 'null' && types.includes('null')) return null;

  const items: unknown[] = [];
  const itemView = (): SchemaView => view.item(items.length);
  for (const each of texts) {
    const list = each.startsWith('[') ? listIn(each, itemView()) : undefined;
    if (list) items.push(...list);
    else for (const part of partsOf(each, itemView())) items.push(readValue([part], itemView(), folder));
  }
  return items;
}

/** A whole list as JSON. Where items are text, `[draft] Notes` is one of them. */
function listIn(text: string, { types, isList }: SchemaView): unknown[] | undefined {
  const mayBeText = !types.length || types.includes('string');
  const list = (mayBeText ? jsonOrNothing(text) : json(text)) as unknown[] | undefined;
  return isList && list?.some((item) => !Array.isArray(item)) ? undefined : list;
}

/** A comma separates items only where none could hold one. */
function partsOf(text: string, { types, choices }: SchemaView): string[] {
  const isPlain = types.length > 0 && types.every((type) => /number|integer|boolean|null/.test(type));
  return isPlain || (choices && !choices.includes(text))
    ? text.split(',').map((part) => part.trim())
    : [text];
}

function readSingle(text: string, view: SchemaView, folder: string): unknown {
  const { types, choices } = view;
  if (text === 'null' && types.includes('null')) return null;
  if (choices) return choiceOf(text, choices);
  if (view.isFile && !text.startsWith('{')) return readFileInput(text, folder);
  if (!types.length) return guessed(text);
  if (types.includes('string')) return textOrOther(text, view);

  if (types.includes('boolean') && /^(true|false)$/i.test(text)) return text.toLowerCase() === 'true';
  if (NUMBER.test(text) && (types.includes('number') || types.includes('integer'))) {
    // As text the digits arrive whole, which is all that a path or a query needs.
    if (losesDigits(text)) return text;
    const isValid = types.includes('number') ? Number.isFinite : Number.isInteger;
    if (isValid(Number(text))) return Number(text);
  }
  if (types.includes(text.trimStart().startsWith('[') ? 'array' : 'object') && /^\s*[[{]/.test(text))
    return json(text);
  const expected = types.map((type) => EXPECTED[type]).join(' or ');
  throw new UsageError(`${JSON.stringify(text)} is not ${expected}.`);
}

const EXPECTED = {
  string: 'text',
  number: 'a number',
  integer: 'a whole number',
  boolean: 'true or false',
  object: 'a JSON object',
  array: 'a JSON list',
  null: 'null',
};

function choiceOf(text: string, choices: readonly unknown[]): unknown {
  const spellings = choices.map((choice) => (typeof choice === 'string' ? choice : JSON.stringify(choice)));
  if (spellings.includes(text)) return choices[spellings.indexOf(text)];
  throw new UsageError(
    `${JSON.stringify(text)} is not one of ${spellings.join(', ')}.${didYouMean(text, spellings)}`,
  );
}

/** Where text fits beside other types, what is spelled exactly as one of those is taken for it. */
function textOrOther(text: string, { types }: SchemaView): unknown {
  if (types.length === 1) return text;
  const value = guessed(text);
  const type = Array.isArray(value) ? 'array' : typeof value;
  const fits = types.some((each) => each === type || (each === 'integer' && Number.isInteger(value)));
  return fits && value !== null && type !== 'string' ? value : text;
}

/** With no type to go by, JSON is taken as JSON. A number has to survive it, so `007` and `1.10` stay text. */
function guessed(text: string): unknown {
  if (NUMBER.test(text)) return String(Number(text)) === text && !losesDigits(text) ? Number(text) : text;
  const value = text === text.trim() ? jsonOrNothing(text) : undefined;
  return value === undefined ? text : value;
}

function json(text: string): unknown {
  const value = jsonOrNothing(text);
  if (value === undefined) throw new UsageError('it is not valid JSON. Does the shell keep its quotes?');
  return value;
}

function jsonOrNothing(text: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    return undefined;
  }
  const inexact = inexactNumberIn(text);
  if (inexact) throw new UsageError(`${inexact} would lose digits as a number. Put it in quotes.`);
  return value;
}
