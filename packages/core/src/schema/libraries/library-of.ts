import { arktype } from './arktype';
import { joi, oldJoi } from './joi/joi';
import type { Library, Peek } from './library';
import { standardSchema } from './standard-schema';
import { valibot } from './valibot/valibot';
import { yup } from './yup/yup';
import { zod3 } from './zod/zod3';
import { zod4 } from './zod/zod4';

const typebox: Library<never> = {
  recognises: (peek) => typeof (peek(Symbol.for('TypeBox.Kind')) ?? peek('~kind')) === 'string',
};

/** Most of these are Standard Schemas too, so that comes last. */
const LIBRARIES: readonly Library<never>[] = [
  zod4,
  zod3,
  joi,
  oldJoi,
  yup,
  valibot,
  arktype,
  typebox,
  standardSchema,
];

type Read = (value: unknown, key: PropertyKey) => unknown;

const readProperty: Read = (value, key) => (value as Record<PropertyKey, unknown> | undefined)?.[key];

/** The library that made a value, if any did. */
export function libraryOf(value: unknown, read: Read = readProperty): Library<never> | undefined {
  const peek: Peek = (...path) => path.reduce(read, value);
  return LIBRARIES.find((library) => library.recognises(peek));
}
