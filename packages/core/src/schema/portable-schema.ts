import { filterEntries, isRecord, withoutUndefined } from '../records';
import { jsonTypeOf, typesOf, type JsonSchema } from './json-schema';
import { sameJson, toJsonText, wellFormedJson } from './json/json-value';
import { isAnnotation } from './json/keywords';
import { patternForEveryEngine } from './json/pattern';
import { readJsonSchema } from './json/read-json-schema';
import { allSchemasIn, mapSubschemas } from './json/subschemas';
import { tidy } from './json/tidy';
import { toObjectRoot } from './json/to-object-root';
import { unionOf } from './json/union-of';
import { upgradeKeywords } from './json/upgrade-keywords';
import { wellFormed } from './json/well-formed';
import { withoutNegationsOf } from './json/without-negations-of';
import type { Side } from './schema';

/** Validators agree on these, whatever their draft and library. They differ on formats, patterns and lengths. */
const OUTPUT_KEYWORDS = new Set([
  ...['type', 'enum', 'const', 'anyOf', 'allOf', '$ref', '$defs'],
  ...['properties', 'required', 'additionalProperties', 'items', 'prefixItems', 'minItems', 'maxItems'],
  ...['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'maxLength'],
]);

const STRUCTURE = new Set(['$schema', '$defs', '$ref', '$anchor', '$comment']);

/**
 * The one cleaning of a schema that goes to an MCP client or a model's API. Those refuse all tools over one schema
 * that they cannot read. What it takes out, it tells in the description. An input's root is one plain object.
 */
export function portableSchema(schema: JsonSchema, side: Side): JsonSchema {
  try {
    const read = readJsonSchema(schema, { side, mend: wellFormed });
    const cleaned = side === 'input' ? toObjectRoot(tidy(forInput(read))) : tidy(forOutput(read));
    return JSON.parse(wellFormedJson(JSON.stringify(cleaned))) as JsonSchema;
  } catch (error) {
    // As for a root that no object fits. That is this tool's fault, and must not cost the others their list.
    const description = `Its schema cannot be shown: ${(error as Error).message}.`;
    return side === 'input' ? { type: 'object', properties: {}, description } : { description };
  }
}

/** Whether an input schema declares 2020-12 and has nothing to mend. MCP's conformance suite wants it unchanged. */
export function isSound2020(root: JsonSchema): boolean {
  if (root.$schema !== 'https://json-schema.org/draft/2020-12/schema') return false;
  if (root.type !== 'object' || (root.anyOf ?? root.oneOf ?? root.$ref)) return false;
  const targets = ['#', ...Object.keys(root.$defs ?? {}).map((name) => `#/$defs/${name}`)];
  const json = toJsonText(root) ?? '';
  const isSound = (schema: JsonSchema): boolean => {
    const mended = withPortableRules(wellFormed(upgradeKeywords(schema)));
    return (
      Object.keys(schema).every((key) => STRUCTURE.has(key) || sameJson(schema[key], mended[key])) &&
      (schema.$ref === undefined || targets.includes(schema.$ref)) &&
      (!typesOf(schema).includes('array') || isRecord(schema.items)) &&
      (!typesOf(schema).includes('object') || isRecord(schema.properties)) &&
      Object.values(schema.properties ?? {}).every(isRecord)
    );
  };
  return json === wellFormedJson(json) && allSchemasIn(root).every(isSound);
}

/** Ends a schema's description with a rule that it can no longer hold as a keyword. */
export function withNote(schema: JsonSchema, note: string): JsonSchema {
  const noted = (text: string | undefined): string => (text ? `${text}\n${note}` : note);
  const forModels = schema['x-llm-description'];
  return {
    ...schema,
    description: noted(schema.description),
    ...(typeof forModels === 'string' && { 'x-llm-description': noted(forModels) }),
  };
}

function forInput(schema: JsonSchema): JsonSchema {
  const safe = withoutNegationsOf(
    schema,
    (part) => hasOddPattern(part) || hasOddKeyPattern(part) || hasOddValue(part),
  );
  return mapSubschemas(withPortableRules(safe), forInput);
}

function hasOddPattern({ pattern }: JsonSchema): boolean {
  return pattern !== undefined && patternForEveryEngine(pattern) === undefined;
}

function hasOddKeyPattern({ patternProperties }: JsonSchema): boolean {
  return Object.keys(patternProperties ?? {}).some((pattern) => patternForEveryEngine(pattern) !== pattern);
}

function hasOddValue(schema: JsonSchema): boolean {
  const values = schema.enum ?? [schema.const];
  return values.some((value) => typeof value === 'string' && /[\p{Cc}\p{Cs}]/u.test(value));
}

/** Moves to the description each of a schema's own rules that some client or vendor refuses. */
function withPortableRules(schema: JsonSchema): JsonSchema {
  // The keyword promises that the server checks a header against the input, which this one does not.
  const { 'x-mcp-header': header, ...own } = schema;
  let portable: JsonSchema = own;
  if (schema.pattern !== undefined) {
    portable.pattern = patternForEveryEngine(schema.pattern);
    if (hasOddPattern(schema)) portable = withNote(portable, `Must match /${schema.pattern}/.`);
  }
  if (hasOddKeyPattern(schema)) {
    const { patternProperties, additionalProperties, unevaluatedProperties, ...open } = portable;
    portable = withNote(open, `Further keys, by pattern: ${toJsonText(patternProperties)}.`);
  }
  if (hasOddValue(schema)) {
    const { enum: values = [schema.const], const: only, ...open } = portable;
    const types = [...new Set(values.map(jsonTypeOf))];
    const typed = { type: types.length > 1 ? types : types[0], ...open };
    portable = withNote(typed, `One of: ${values.map(toJsonText).join(', ')}.`);
  }
  return withoutUndefined(portable);
}

/** A client throws over a result that does not fit, so nothing stays that it may judge more strictly than we did. */
function forOutput(schema: JsonSchema): JsonSchema {
  const { anyOf, oneOf, format, prefixItems, items = {}, patternProperties } = schema;
  const loosened: JsonSchema = {
    ...schema,
    anyOf: anyOf ?? oneOf,
    ...(patternProperties !== undefined && { additionalProperties: undefined }),
  };
  const agreed = filterEntries(
    loosened,
    (keyword, value) => value !== undefined && (OUTPUT_KEYWORDS.has(keyword) || isAnnotation(keyword)),
  );
  // Older clients know no `prefixItems`, and hold every item to `items`.
  if (prefixItems) agreed.items = unionOf([...prefixItems, items]);
  return mapSubschemas(format ? withNote(agreed, `Format: ${format}.`) : agreed, forOutput);
}
