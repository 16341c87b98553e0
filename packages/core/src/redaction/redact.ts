import type { JsonSchema } from '../schema/json-schema';
import { jsonInText } from './json-in-text';
import { MAX_TEXT_LENGTH, REDACTED, redactText } from './redact-text';
import { SchemaPlace } from './schema-place';
import type { Secrets } from './secrets';

const MAX_DEPTH = 12;
const MAX_ENTRIES = 100;
/** Roughly the size of a copy as JSON. */
const MAX_CHARACTERS = 32_000;
const ENTRY_CHARACTERS = 16;
const CUT = '…';

/** A copy of a value that is fit for a record: without secrets, and bounded in size and depth. Never throws. */
export function redact(value: unknown, secrets: Secrets, schema?: JsonSchema): unknown {
  try {
    return new Copier(secrets).copy(value, new SchemaPlace(schema), []);
  } catch {
    // A getter threw.
    return REDACTED;
  }
}

class Copier {
  #room = MAX_CHARACTERS;

  constructor(private readonly secrets: Secrets) {}

  copy(value: unknown, place: SchemaPlace, parents: readonly object[]): unknown {
    this.#room -= ENTRY_CHARACTERS;
    if (value === null || value === undefined) return value;
    if (place.isSensitive) return REDACTED;
    if (typeof value === 'string') return this.#string(value, place, parents);
    if (typeof value === 'boolean') return value;
    if (typeof value === 'number') return this.secrets.spellings.has(String(value)) ? REDACTED : value;
    if (typeof value === 'bigint') return this.#text(String(value));
    if (typeof value !== 'object') return `[${typeof value}]`;
    if (ArrayBuffer.isView(value)) return `[${value.byteLength} bytes]`;
    if (parents.length >= MAX_DEPTH || parents.includes(value)) return CUT;

    const path = [...parents, value];
    if (isError(value)) return this.#error(value, path);
    if (Array.isArray(value)) return this.#list(value, place, path);
    const { toJSON } = value as { toJSON?: unknown };
    return typeof toJSON === 'function'
      ? this.copy(toJSON.call(value), place, path)
      : this.#record(value, place, path);
  }

  #string(text: string, place: SchemaPlace, parents: readonly object[]): string {
    const json = jsonInText(text);
    if (!json) return this.#text(text);
    const copy = JSON.stringify(this.copy(json, place.content(), parents));
    // Parsing rounds long numbers, so a text with nothing to hide stays as it was written.
    const isHarmless = text.length <= MAX_TEXT_LENGTH && !copy.includes(REDACTED) && !copy.includes(CUT);
    return this.#text(isHarmless ? text : copy);
  }

  #text(text: string): string {
    const kept = redactText(text, this.secrets);
    this.#room -= kept.length;
    return kept;
  }

  #list(items: readonly unknown[], place: SchemaPlace, path: readonly object[]): unknown[] {
    const copies: unknown[] = [];
    for (const [index, item] of items.entries()) {
      if (this.#isFull(index, items.length)) return [...copies, `${CUT} ${items.length - index} more`];
      copies.push(this.copy(item, place.item(index), path));
    }
    return copies;
  }

  #record(record: object, place: SchemaPlace, path: readonly object[]): object {
    const entries = Object.entries(record);
    const copies: [string, unknown][] = [];
    for (const [index, [key, value]] of entries.entries()) {
      if (this.#isFull(index, entries.length)) {
        copies.push([CUT, `${entries.length - index} more`]);
        break;
      }
      const isSecret = value !== null && value !== undefined && this.secrets.isSecretKey(key);
      copies.push([this.#text(key), this.copy(isSecret ? REDACTED : value, place.property(key), path)]);
    }
    return Object.fromEntries(copies);
  }

  /** It stays an error, so that loggers print it as one. */
  #error(error: Error & { errors?: unknown }, path: readonly object[]): Error {
    // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-conversion -- anything can be assigned to it
    const copy = new Error(this.#text(String(error.message)));
    for (const key of ['name', 'stack', 'cause', 'errors'] as const) {
      if (!(key in error)) continue;
      const value = this.copy(error[key], SchemaPlace.NOWHERE, path);
      Object.defineProperty(copy, key, { value, writable: true, configurable: true });
    }
    return Object.assign(copy, this.#record(error, SchemaPlace.NOWHERE, path));
  }

  /** The note on what was left out takes the last place. */
  #isFull(index: number, count: number): boolean {
    return this.#room <= 0 || (count > MAX_ENTRIES && index === MAX_ENTRIES - 1);
  }
}

/** An error from another realm is no instance of this one's `Error`. */
function isError(value: object): value is Error {
  return value instanceof Error || Object.prototype.toString.call(value) === '[object Error]';
}
