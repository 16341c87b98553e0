import { readDataFile, type DataFile } from '@x/core/internal';
import { didYouMean } from '../../text/did-you-mean';
import type { Warn } from '../extension';

export interface FieldType<Value> {
  /** Ends the sentence "tags must be …". */
  expected: string;
  fits: (value: unknown) => value is Value;
}

export const isMapping = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const camelCase = (key: string): string =>
  key.replace(/_(\w)/g, (_match, letter: string) => letter.toUpperCase());

export const TEXT: FieldType<string> = { expected: 'text', fits: (value) => typeof value === 'string' };
export const MAPPING: FieldType<Record<string, unknown>> = { expected: 'keys and values', fits: isMapping };
export const TOGGLE: FieldType<boolean> = {
  expected: 'true or false',
  fits: (value) => typeof value === 'boolean',
};
export const AMOUNT: FieldType<number> = {
  expected: 'a number, 0 or more',
  fits: (value): value is number => typeof value === 'number' && value >= 0 && Number.isFinite(value),
};
export const TEXTS: FieldType<string[]> = {
  expected: 'a list of texts',
  fits: (value) => Array.isArray(value) && value.every(TEXT.fits),
};

/** The keys of a mapping in a YAML or JSON file. Its errors name the file and the line. */
export class DataFields {
  readonly #asked = new Set<string>();

  private constructor(
    private readonly values: Record<string, unknown>,
    private readonly file: DataFile,
    private readonly path: readonly string[],
  ) {}

  static read(path: string): DataFields {
    const file = readDataFile(path, { code: 'MODULE_LOAD_ERROR' });
    const values = file.value ?? {};
    if (!isMapping(values)) throw file.faultAt([], `It must hold ${MAPPING.expected}.`);
    return new DataFields(values, file, []);
  }

  /** The value under a key, which is also found in camelCase. A null counts as left out. */
  optional<Value>(key: string, type: FieldType<Value>): Value | undefined {
    const written = [key, camelCase(key)].find((spelling) => spelling in this.values) ?? key;
    this.#asked.add(written);
    const value = this.values[written] ?? undefined;
    if (value === undefined || type.fits(value)) return value;
    throw this.fault(written, `${written} must be ${type.expected}.`);
  }

  required<Value>(key: string, type: FieldType<Value>): Value {
    const value = this.optional(key, type);
    if (value !== undefined) return value;
    const misspelt = Object.keys(this.values).find(
      (written) => !this.#asked.has(written) && didYouMean(written, [key]),
    );
    throw this.fault(
      misspelt ?? key,
      `${key} is missing.${misspelt ? ` Is ${misspelt} meant to be it?` : ''}`,
    );
  }

  within(key: string): DataFields {
    return new DataFields(this.optional(key, MAPPING) ?? {}, this.file, [...this.path, key]);
  }

  /** The keys that nobody has asked for. Each gets a warning, unless it starts with `x-`. */
  rest(warn: Warn): Record<string, unknown> {
    const rest = Object.entries(this.values).filter(([key]) => !this.#asked.has(key) && key !== '$schema');
    for (const [key] of rest.filter(([each]) => !each.startsWith('x-'))) {
      warn(this.fault(key, `${key} has no effect.${didYouMean(key, [...this.#asked])}`).message);
    }
    return Object.fromEntries(rest);
  }

  fault(key: string, message: string): Error {
    return this.file.faultAt([...this.path, key], message);
  }
}
