import type { Identity } from '@x/core';

/** An identity, of which only the `id` is needed. The type is `user` unless given. */
export interface IdentityInit extends Partial<Omit<Identity, 'id'>> {
  readonly id: string | number;
}

/** Completes and freezes an identity. Callers without an ID would all count as one, so that is an error. */
export function toIdentity({ id, type = 'user', roles = [], attrs = {} }: IdentityInit): Identity {
  if (!isId(id)) throw new TypeError('An identity needs an id: a text or a number.');
  if (!isTextList(roles)) throw new TypeError('The roles of an identity must be a list of texts.');
  return Object.freeze({
    id: String(id),
    type,
    roles: Object.freeze([...roles]),
    attrs: Object.freeze({ ...attrs }),
  });
}

export function isId(value: unknown): value is string | number {
  return typeof value === 'string' ? value !== '' : Number.isFinite(value);
}

export function isTextList(value: unknown): boolean {
  return Array.isArray(value) && value.every((each) => typeof each === 'string');
}
