import type { KeyPath } from '../files/parse-data';
import { isRecord } from '../records';

/** Says where in the rules something is amiss. */
export interface Reporter {
  faultAt: (path: KeyPath, message: string) => Error;
  warn: (message: string) => void;
}

/** One value in a set of rules, which knows its place and so can be blamed. */
export class Field {
  constructor(
    readonly value: unknown,
    private readonly reporter: Reporter,
    private readonly path: KeyPath = [],
  ) {}

  get isGiven(): boolean {
    return this.value !== undefined;
  }

  get(key: string | number): Field {
    const value = (this.value as Record<string | number, unknown> | undefined)?.[key];
    return new Field(value, this.reporter, [...this.path, key]);
  }

  fault(complaint: string): Error {
    const name = this.path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`)).join('');
    return this.reporter.faultAt(this.path, `${name.slice(1) || 'The top level'} ${complaint}.`);
  }

  warn(complaint: string): void {
    this.reporter.warn(this.fault(complaint).message);
  }

  /** The keys of a mapping, which may have none but the `known` ones. */
  keys(known?: readonly string[]): string[] {
    if (!isRecord(this.value)) throw this.#mustBe('a mapping of keys to values');
    const keys = Object.keys(this.value);
    const stray = known && keys.find((key) => !known.includes(key));
    if (stray !== undefined) throw this.get(stray).fault(`is not one of the keys ${known?.join(', ')}`);
    return keys;
  }

  items(): Field[] {
    if (!Array.isArray(this.value)) throw this.#mustBe('a list');
    return Array.from(this.value, (_item, index) => this.get(index));
  }

  texts(): string[] {
    return this.items().map((item) => {
      if (typeof item.value === 'string' && item.value) return item.value;
      throw item.#mustBe('a text that is not empty');
    });
  }

  oneOf<const Choice>(choices: readonly Choice[], fallback?: Choice): Choice {
    const value = (this.isGiven ? this.value : fallback) as Choice;
    if (choices.includes(value)) return value;
    throw this.#mustBe(choices.join(' or '));
  }

  #mustBe(expected: string): Error {
    if (!this.isGiven) return this.fault(`is missing. It must be ${expected}`);
    const shown = typeof this.value === 'object' ? '' : `, not ${JSON.stringify(this.value)}`;
    return this.fault(`must be ${expected}${shown}`);
  }
}
