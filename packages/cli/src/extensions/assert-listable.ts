import type { Module } from '@x/core';
import { isMapping, MAPPING, TEXT, TEXTS, TOGGLE, type FieldType } from './data/data-fields';

const TOGGLES = ['readonly', 'destructive', 'idempotent', 'requiresApproval', 'openWorld'] as const;
const JSON_TYPE = /^(string|number|integer|boolean|object|array|null)$/;
const TYPES: FieldType<unknown> = {
  expected: 'string, number, integer, boolean, object, array or null',
  fits: (value): value is unknown => [value].flat().every((each) => TEXT.fits(each) && JSON_TYPE.test(each)),
};

/** No compiler has checked an extension, and one misshapen tool makes a client refuse the whole list. */
export function assertListable(module: Module): void {
  const { id, documentation, version, tags, examples, annotations, inputSchema, outputSchema } = module;
  const check = (name: string, value: unknown, { fits, expected }: FieldType<unknown>): void => {
    if (value !== undefined && !fits(value)) throw new Error(`In ${id}, ${name} must be ${expected}.`);
  };
  const checkSchema = (name: string, schema: unknown): void => {
    if (typeof schema !== 'boolean') check(name, schema, { ...MAPPING, expected: 'a JSON Schema' });
    if (!isMapping(schema)) return;
    check(`${name}.type`, schema.type, TYPES);
    check(`${name}.required`, schema.required, TEXTS);
    check(`${name}.properties`, schema.properties, MAPPING);
    for (const [key, each] of Object.entries(schema.properties ?? {})) checkSchema(`${name}.${key}`, each);
    for (const each of [schema.items].flat()) checkSchema(`${name}.items`, each);
  };

  // It throws on a circle or a bigint, as each listing would.
  JSON.stringify([examples, inputSchema, outputSchema]);
  check('documentation', documentation, TEXT);
  check('version', version, TEXT);
  check('tags', tags, TEXTS);
  for (const name of TOGGLES) check(`annotations.${name}`, annotations[name], TOGGLE);
  checkSchema('inputSchema', inputSchema);
  checkSchema('outputSchema', outputSchema);
}
