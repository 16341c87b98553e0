import { isRecord, mapValues } from '../../records';
import type { JsonSchema } from '../json-schema';
import type { Side } from '../schema';
import { Definitions } from './definitions';
import { isOpen } from './keywords';
import { resolveRef } from './resolve-ref';
import { NEVER } from './shapes';
import { mapSubschemas } from './subschemas';
import { orNull } from './union-of';
import { upgradeKeywords } from './upgrade-keywords';
import { withoutNegationsOf } from './without-negations-of';

interface ReadOptions {
  side?: Side;
  document?: object;
  /** Told of each reference that leads nowhere. Its place is left open. */
  onDanglingRef?: (ref: string) => void;
  /** Is given each schema's own keywords, in 2020-12, before those inside it are read. */
  mend?: (schema: JsonSchema) => JsonSchema;
}

/** Rewrites JSON Schema of any dialect as 2020-12 that accepts the same values, with references inlined. */
export function readJsonSchema(
  root: object,
  { side, document, onDanglingRef, mend = (schema) => schema }: ReadOptions = {},
): JsonSchema {
  const definitions = new Definitions();
  const isOpenapi = document && ('openapi' in document || 'swagger' in document);

  const read = (node: unknown, outer: readonly object[], ref?: string): JsonSchema => {
    if (!isRecord(node)) return node === false ? NEVER : {};
    // Under an `$id`, references start from that schema.
    const scopes = typeof node.$id === 'string' && !node.$id.startsWith('#') ? [node, ...outer] : outer;
    const build = (): JsonSchema => {
      const dangles = ({ $ref }: JsonSchema): boolean =>
        typeof $ref === 'string' && resolveRef($ref, scopes) === undefined;
      const own = mapSubschemas(withoutNegationsOf(mend(upgradeKeywords(node)), dangles), (inner) =>
        read(inner, scopes),
      );
      const schema = withTarget(
        withoutBooleans(own),
        node.$ref ?? node.$dynamicRef ?? node.$recursiveRef,
        scopes,
      );
      const sided = isOpenapi ? requiredOn(side, schema) : schema;
      return (node.nullable ?? node['x-nullable']) === true ? orNull(sided) : sided;
    };
    return definitions.once(node, build, () => ref?.split('/').at(-1));
  };

  const withTarget = (own: JsonSchema, ref: unknown, scopes: readonly object[]): JsonSchema => {
    if (typeof ref !== 'string') return own;
    const found = resolveRef(ref, scopes);
    if (found === undefined) onDanglingRef?.(ref);
    const target = read(found, scopes, ref);
    return isOpen(own) ? { ...target, ...own } : { ...own, allOf: [target, ...(own.allOf ?? [])] };
  };

  return definitions.attachTo(read(root, document ? [root, document] : [root]));
}

/** `true` and `false` are schemas too, but few clients take them for a property or an item. */
function withoutBooleans(schema: JsonSchema): JsonSchema {
  const spell = (inner: JsonSchema | boolean): JsonSchema =>
    inner === false ? NEVER : inner === true ? {} : inner;
  const spelled = { ...schema };
  if (schema.properties) spelled.properties = mapValues(schema.properties, spell);
  if (schema.items) spelled.items = spell(schema.items);
  for (const keyword of ['prefixItems', 'allOf', 'anyOf', 'oneOf'] as const) {
    if (schema[keyword]) spelled[keyword] = schema[keyword].map(spell);
  }
  return spelled;
}

/** In OpenAPI a read-only property is required of responses only, and a write-only one of requests only. */
function requiredOn(side: Side | undefined, schema: JsonSchema): JsonSchema {
  const { required = [], ...rest } = schema;
  const kept = required.filter(
    (name) => !schema.properties?.[name]?.[side === 'output' ? 'writeOnly' : 'readOnly'],
  );
  return kept.length ? { ...schema, required: kept } : rest;
}
