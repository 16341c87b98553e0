import { filterEntries, mapValues, withoutUndefined } from '../../records';
import { typesOf, type JsonSchema, type JsonType } from '../../schema/json-schema';
import { allSchemasIn } from '../../schema/json/subschemas';

/** TypeScript lets this pass for the enum in Google's SDK only while the two have the same name. */
export enum Type {
  STRING = 'STRING',
  NUMBER = 'NUMBER',
  INTEGER = 'INTEGER',
  BOOLEAN = 'BOOLEAN',
  ARRAY = 'ARRAY',
  OBJECT = 'OBJECT',
  NULL = 'NULL',
}

/** Gemini's subset of the OpenAPI schema. */
export interface GeminiSchema {
  type?: Type;
  nullable?: boolean;
  properties?: Record<string, GeminiSchema>;
  items?: GeminiSchema;
  anyOf?: GeminiSchema[];
  [keyword: string]: unknown;
}

const PARAMETER_NAME = /^[a-zA-Z_]\w{0,63}$/;
const BEYOND_THE_SUBSET = ['$ref', '$defs', 'allOf', 'prefixItems', 'additionalProperties'];
/** These are 64-bit integers to Gemini, which its JSON writes as text. */
const COUNT = /^(min|max)(Items|Length|Properties)$/;

/** Whether the subset can say the shape of every value, in a schema from `toGeminiKeywords`. */
export function fitsGeminiSchema(schema: JsonSchema): boolean {
  return allSchemasIn(schema).every((each) => {
    const types = typesOf(each).filter((type) => type !== 'null');
    const names = Object.keys(each.properties ?? {});
    if (BEYOND_THE_SUBSET.some((keyword) => keyword in each)) return false;
    if (each.anyOf) return !each.type && !each.properties;
    if (types.includes('array') && !each.items) return false;
    if (types.includes('object') && !names.length) return false;
    return (
      each.type !== undefined &&
      (types.length < 2 || !(each.properties ?? each.items ?? each.enum)) &&
      names.every((name) => PARAMETER_NAME.test(name)) &&
      (each.required ?? []).every((name) => names.includes(name))
    );
  });
}

/** Translates a schema for which `fitsGeminiSchema` holds. */
export function toGeminiSchema(schema: JsonSchema): GeminiSchema {
  const { type, anyOf, properties, items, enum: values, ...rest } = schema;
  const branches = anyOf ?? typesOf(schema).map((each): JsonSchema => ({ type: each }));
  const notNull = branches.filter((branch) => branch.type !== 'null');
  const [first, second] = notNull;
  const translated = withoutUndefined<GeminiSchema>({
    ...mapValues<unknown, unknown>(rest, (value, keyword) => (COUNT.test(keyword) ? String(value) : value)),
    properties: properties && mapValues(properties, toGeminiSchema),
    items: items && toGeminiSchema(items),
    enum: values?.filter((value) => value !== null),
    nullable: notNull.length < branches.length || undefined,
  });
  if (second) return unionOf(notNull, translated);
  if (anyOf && first) return { ...toGeminiSchema(first), ...translated };
  return {
    type: Type[((first?.type ?? 'null') as JsonType).toUpperCase() as keyof typeof Type],
    ...translated,
  };
}

/** Vertex AI refuses any keyword beside `anyOf`, so each branch gets what they share. */
function unionOf(branches: readonly JsonSchema[], shared: GeminiSchema): GeminiSchema {
  const inherited: GeminiSchema = filterEntries(shared, (keyword) => keyword !== 'default');
  return {
    anyOf: branches
      .map(toGeminiSchema)
      .flatMap((branch) => branch.anyOf ?? [branch])
      .map((branch) => ({ ...inherited, ...branch })),
  };
}
