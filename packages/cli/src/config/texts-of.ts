import { UsageError } from '../cli-error';
import type { ValueType } from '../settings/value-types';
import { isMapping } from './read-data';

/** A value from a config file, as the texts that its flag would be given. No error repeats the value. */
export function textsOf(value: unknown, type: ValueType<unknown>): string[] {
  if (isMapping(value) && type.merges) {
    return Object.entries(value).map(([name, each]) => `${name}: ${textOf(each, type)}`);
  }
  if (Array.isArray(value) && !type.repeats) throw new UsageError('it takes one value, not a list.');
  return [value].flat().map((each) => textOf(each, type));
}

function textOf(value: unknown, { schema }: ValueType<unknown>): string {
  if (typeof value === 'string') return value;
  if (typeof value !== 'number' && typeof value !== 'boolean') {
    throw new UsageError('it takes plain values. Put text in quotes where it holds a colon or brackets.');
  }
  // YAML has already turned 1.10 into 1.1, and 007 into 7.
  if (schema?.type === 'string' && !schema.enum) {
    throw new UsageError(`it takes text, but this is read as a ${typeof value}. Put it in quotes.`);
  }
  return String(value);
}
