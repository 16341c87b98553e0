import type { Context } from '../module/context';
import { callerKey } from './caller-key';

const USUAL_SHARE = 100;

/**
 * Keeps one caller from taking all of a number of places. Its share is 100, or a tenth if that is more, and never
 * over half. Callers without an identity may share a proxy's address, so their credentials tell them apart. As
 * anyone can make up credentials, one address gets half of the places at most.
 */
export class CallerShares {
  readonly #taken = new Map<string, number>();
  readonly #half: number;
  readonly #share: number;

  constructor(places: number) {
    this.#half = Math.ceil(places / 2);
    this.#share = Math.min(Math.max(USUAL_SHARE, places / 10), this.#half);
  }

  /** Gives what frees the place, or nothing where the caller has its share. */
  take(caller: Partial<Context>): (() => void) | undefined {
    const {
      authorization,
      cookie,
      'x-api-key': apiKey,
    } = (!caller.identity && caller.request?.headers) || {};
    const origin = callerKey(caller);
    const sender = JSON.stringify([origin, authorization ?? apiKey ?? cookie]);
    if (this.#count(origin) >= this.#half || this.#count(sender) >= this.#share) return undefined;
    this.#add([origin, sender], 1);
    return () => this.#add([origin, sender], -1);
  }

  #count(key: string): number {
    return this.#taken.get(key) ?? 0;
  }

  #add(keys: string[], change: number): void {
    for (const key of keys) {
      const count = this.#count(key) + change;
      if (count) this.#taken.set(key, count);
      else this.#taken.delete(key);
    }
  }
}
