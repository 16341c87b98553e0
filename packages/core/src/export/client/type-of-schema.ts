import { isRecord } from '../../records';
import { typesOf, type JsonSchema, type JsonType } from '../../schema/json-schema';
import { block, docComment, literal, propertyName } from './source-text';

/** The name of a shared definition's type. Its start keeps it apart from keywords and the client's own names. */
export function typeNameOf(definition: string): string {
  return `Schema_${definition}`;
}

/** The TypeScript type of a schema that `SharedSchemas` has adopted. What a type cannot say is left open. */
export function typeOfSchema(schema: JsonSchema | boolean): string {
  if (typeof schema === 'boolean') return schema ? 'unknown' : 'never';
  if (isRecord(schema.not) && !Object.keys(schema.not).length) return 'never';
  const values = schema.const === undefined ? schema.enum : [schema.const];
  if (values) return union(values.map(literal));

  const { $ref, anyOf, oneOf, allOf = [] } = schema;
  const types = schema.properties && !schema.type ? (['object'] as const) : typesOf(schema);
  const parts = [
    ...(types.length ? [union(types.map((type) => typeOfKind(type, schema)))] : []),
    ...($ref ? [typeNameOf($ref.slice($ref.lastIndexOf('/') + 1))] : []),
    ...[anyOf, oneOf].flatMap((branches) => (branches ? [union(branches.map(typeOfSchema))] : [])),
    ...allOf.map(typeOfSchema),
  ].filter((part) => part !== 'unknown');
  return parts.length > 1 ? parts.map((part) => `(${part})`).join(' & ') : (parts[0] ?? 'unknown');
}

function typeOfKind(type: JsonType, schema: JsonSchema): string {
  switch (type) {
    case 'object':
      return objectType(schema);
    case 'array':
      return arrayType(schema);
    case 'integer':
      return 'number';
    case 'string':
    case 'number':
    case 'boolean':
    case 'null':
      return type;
    default:
      return 'unknown';
  }
}

function objectType(schema: JsonSchema): string {
  const { properties = {}, required = [], additionalProperties: others, patternProperties } = schema;
  const members = Object.entries(properties).map(([name, property]) => {
    const mark = required.includes(name) ? '' : '?';
    return `${docComment(property.description)}${propertyName(name)}${mark}: ${typeOfSchema(property)};`;
  });
  if (!members.length) {
    return `{ [key: string]: ${patternProperties ? 'unknown' : typeOfSchema(others ?? true)} }`;
  }
  // The type of the other keys has to admit the named ones too.
  return block(others || patternProperties ? [...members, '[key: string]: unknown;'] : members);
}

function arrayType({ items, prefixItems, minItems, maxItems }: JsonSchema): string {
  const itemType = typeOfSchema(items ?? true);
  const list = /^\w+$/.test(itemType) ? `${itemType}[]` : `Array<${itemType}>`;
  if (!prefixItems) return list;
  const members = prefixItems.map((item, index) =>
    index < Number(minItems ?? 0) ? typeOfSchema(item) : `(${typeOfSchema(item)})?`,
  );
  const isClosed = itemType === 'never' || maxItems === prefixItems.length;
  return `[${(isClosed ? members : [...members, `...${list}`]).join(', ')}]`;
}

function union(types: readonly string[]): string {
  return types.includes('unknown') ? 'unknown' : [...new Set(types)].join(' | ') || 'never';
}
