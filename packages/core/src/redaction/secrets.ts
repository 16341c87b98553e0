import type { JsonSchema } from '../schema/json-schema';
import { jsonInText } from './json-in-text';
import type { RedactionOptions } from './redaction-options';
import { SchemaPlace } from './schema-place';
import { secretKeyTest } from './secret-key';

const MAX_SEARCHED_VALUES = 200_000;
const MAX_SPELLINGS = 2000;

/** The secret values that are known in a call, so that they are recognised where they are echoed. */
export class Secrets {
  readonly isSecretKey: (key: string) => boolean;
  readonly spellings = new Set<string>();
  /** False once there was too much to search. Then no text can be vouched for. */
  areAllKnown = true;

  constructor({ redactKeys, redactValues = [] }: RedactionOptions = {}) {
    this.isSecretKey = secretKeyTest(redactKeys);
    for (const value of redactValues) this.add(value);
  }

  add(secret: string): void {
    for (const spelling of spellingsOf(secret)) this.spellings.add(spelling);
  }

  /** Notes the secrets in a value. */
  learn(whole: unknown, schema?: JsonSchema): void {
    try {
      this.areAllKnown &&= this.#search(whole, new SchemaPlace(schema));
    } catch {
      // A getter threw.
      this.areAllKnown = false;
    }
  }

  #search(whole: unknown, root: SchemaPlace): boolean {
    const queue = [{ value: whole, place: root, isMarked: false }];
    const seen = new Map<object, number>();
    for (const { value, place, isMarked } of queue) {
      const isSecret = isMarked || place.isSensitive;
      if (isSecret && (typeof value === 'string' || typeof value === 'number')) this.add(String(value));
      if (typeof value === 'string') {
        const json = jsonInText(value);
        if (json) queue.push({ value: json, place: place.content(), isMarked: isSecret });
      }
      if (this.spellings.size > MAX_SPELLINGS) return false;
      if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) continue;

      // One object may stand in several places, of which only one is secret; a circle has to end, though.
      const visits = (seen.get(value) ?? 0) + 1;
      seen.set(value, visits);
      if (visits > 4) continue;
      const isList = Array.isArray(value);
      if (queue.length + (isList ? value : Object.keys(value)).length > MAX_SEARCHED_VALUES) return false;
      for (const [key, inner] of Object.entries(value)) {
        queue.push({
          value: inner,
          place: isList ? place.item(Number(key)) : place.property(key),
          isMarked: isSecret || (!isList && this.isSecretKey(key)),
        });
      }
    }
    return true;
  }
}

/** A secret as it is, and as JSON and URLs write it. */
export function spellingsOf(secret: string): string[] {
  // The credential of `Bearer abc` is echoed without its scheme too.
  const credential = secret.replace(/^(bearer|basic|token) /i, '').trim();
  if (!credential) return [];
  const inJson = JSON.stringify(credential).slice(1, -1);
  const inForm = new URLSearchParams({ _: credential }).toString().slice(2);
  const inUrl = encodeURIComponent(Buffer.from(credential).toString());
  return [credential, inJson, inForm, inUrl];
}
