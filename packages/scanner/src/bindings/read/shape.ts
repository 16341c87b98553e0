import { closest, distance } from 'fastest-levenshtein';

export type KeyPath = readonly (string | number)[];
export type Fault = (path: KeyPath, message: string, code?: string) => Error;

/** Checks a value that was read from a file, and gives it without the keys that are null. */
export type Shape = (value: unknown, path: KeyPath, fault: Fault) => unknown;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function shape(expected: string, fits: (value: unknown) => boolean): Shape {
  return (value, path, fault) => {
    if (fits(value)) return value;
    const key = path.findLast((step) => typeof step === 'string') ?? 'The file';
    throw fault(path, `${typeof path.at(-1) === 'number' ? `Each of ${key}` : key} must be ${expected}.`);
  };
}

export const anything: Shape = (value) => value;
export const toggle = shape('true or false', (value) => typeof value === 'boolean');
export const count = shape('a number from 0 up', (value) => typeof value === 'number' && value >= 0);
export const mapping = shape('a mapping of keys to values', isRecord);
export const text = shape('text; put it in quotes', (value) => typeof value === 'string');

export function oneOf(choices: readonly unknown[]): Shape {
  return shape(`one of ${[...new Set(choices.map(String))].join(', ')}`, (value) => choices.includes(value));
}

export function listOf(item: Shape): Shape {
  const list = shape('a list', Array.isArray);
  return (value, path, fault) =>
    (list(value, path, fault) as unknown[]).map((each, index) => item(each, [...path, index], fault));
}

interface KeyRules {
  required?: readonly string[];
  /** Keys for which null is a value, and not the same as leaving them out. */
  nullable?: readonly string[];
  /** The shape of every other key. Without one, they are refused. */
  others?: Shape;
}

export function keys(
  known: Record<string, Shape>,
  { required = [], nullable = [], others }: KeyRules = {},
): Shape {
  return (value, path, fault) => {
    const given = Object.entries(mapping(value, path, fault) as object).filter(
      ([key, member]) => (member !== null && member !== undefined) || nullable.includes(key),
    );
    const checked = given.map(([key, member]): [string, unknown] => {
      const check = Object.hasOwn(known, key) ? known[key] : others;
      if (!check)
        throw fault([...path, key], `${key} is not a known key. ${adviceOn(key, Object.keys(known))}`);
      return [key, check(member, [...path, key], fault)];
    });
    const missing = required.find((key) => !checked.some(([name]) => name === key));
    if (missing) throw fault(path, `${missing} is missing.`);
    return Object.fromEntries(checked);
  };
}

export function nearKey(key: string, known: readonly string[]): string | undefined {
  const nearest = closest(key, known);
  return distance(key, nearest) <= Math.min(3, key.length / 3) ? nearest : undefined;
}

function adviceOn(key: string, known: readonly string[]): string {
  const near = nearKey(key, known);
  return near ? `Did you mean ${near}?` : `The keys here are ${known.join(', ')}.`;
}
