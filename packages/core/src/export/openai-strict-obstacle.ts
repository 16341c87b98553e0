import { isRecord } from '../records';
import { typesOf, type JsonSchema } from '../schema/json-schema';
import { allSchemasIn, subschemasOf } from '../schema/json/subschemas';

/** Leaving one of these out would change the shape of the value, not just loosen a bound. */
const UNSUPPORTED = ['allOf', 'if', 'prefixItems', 'patternProperties', 'dependentSchemas'];

const LIMITS = {
  levels: 10,
  properties: 5000,
  'enum values': 1000,
  'characters of names and values': 120_000,
};
const LONG_ENUM = { values: 250, characters: 15_000 };

/** Says why a tool's schema cannot be put in OpenAI's strict mode, where it cannot. */
export function openaiStrictObstacle(schema: JsonSchema): string | undefined {
  return shapeObstacle(schema, []) ?? sizeObstacle(schema);
}

function shapeObstacle(schema: JsonSchema, path: readonly string[]): string | undefined {
  const fault = faultOf(schema, !path.length);
  if (fault) return `${path.join('.') || 'its input'} ${fault}`;

  const named = Object.entries({ ...schema.$defs, ...schema.properties });
  const unnamed = [...(schema.anyOf ?? schema.oneOf ?? []), ...(schema.items ? [schema.items] : [])];
  return [
    ...named.map(([name, inner]) => shapeObstacle(inner, [...path, name])),
    ...unnamed.map((inner) => shapeObstacle(inner, path)),
  ].find(Boolean);
}

function faultOf(schema: JsonSchema, isRoot: boolean): string | undefined {
  const unsupported = UNSUPPORTED.find((keyword) => keyword in schema);
  if (unsupported) return `uses ${unsupported}`;
  if (
    !(schema.type ?? schema.enum ?? schema.anyOf ?? schema.oneOf ?? schema.$ref) &&
    schema.const === undefined
  ) {
    return 'has no type';
  }
  if (!typesOf(schema).includes('object')) return undefined;
  if (schema.anyOf ?? schema.oneOf) return 'is both an object and a union';
  return needsUnnamedKeys(schema, isRoot) ? 'is an object whose keys are not known' : undefined;
}

/** Closing such an object would leave a model no way to send what it is for. */
function needsUnnamedKeys(schema: JsonSchema, isRoot: boolean): boolean {
  const { properties = {}, required = [], additionalProperties: others } = schema;
  if (required.some((name) => !Object.hasOwn(properties, name))) return true;
  if (isRecord(others) && Object.keys(others).length) return true;
  if (Object.keys(properties).length || others === false) return false;
  return !isRoot || others !== undefined;
}

function sizeObstacle(schema: JsonSchema): string | undefined {
  const schemas = allSchemasIn(schema);
  const properties = schemas.flatMap((each) => Object.keys(each.properties ?? {}));
  const enums = schemas.map((each) => each.enum ?? []);
  const constants = schemas.map((each) => each.const);
  const texts = [...properties, ...Object.keys(schema.$defs ?? {}), ...enums.flat(), ...constants];
  const sizes: typeof LIMITS = {
    levels: levelsOf(schema),
    properties: properties.length,
    'enum values': enums.flat().length,
    'characters of names and values': charactersIn(texts),
  };
  for (const [what, limit] of Object.entries(LIMITS) as [keyof typeof LIMITS, number][]) {
    if (sizes[what] > limit) return `it has more than ${limit} ${what}`;
  }
  return enums.some(
    (values) => values.length > LONG_ENUM.values && charactersIn(values) > LONG_ENUM.characters,
  )
    ? `it has an enum of more than ${LONG_ENUM.characters} characters`
    : undefined;
}

function levelsOf(schema: JsonSchema): number {
  return (schema.properties ? 1 : 0) + Math.max(0, ...subschemasOf(schema).map(levelsOf));
}

function charactersIn(values: readonly unknown[]): number {
  return values.filter((value) => typeof value === 'string').join('').length;
}
