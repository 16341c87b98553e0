import type { JsonSchema } from '@x/core';
import { keysOf, peek } from '../peek';

/** What a Mongoose or Sequelize model stores, and which argument of each method holds the data. */
export interface Model {
  fields: Record<string, JsonSchema>;
  dataAt: ReadonlyMap<string, number>;
}

const at = (index: number, methods: string): [string, number][] =>
  methods.split(' ').map((name) => [name, index]);

const MONGOOSE_WRITES = new Map([
  ...at(0, 'new create insertOne'),
  ...at(1, 'findByIdAndUpdate findOneAndUpdate findOneAndReplace updateOne updateMany replaceOne'),
]);
const SEQUELIZE_WRITES = new Map(at(0, 'new build create update upsert'));

/** By the libraries' names for their types. */
const TYPES: [RegExp, JsonSchema['type']][] = [
  [/^(string|(ci)?text|char|enum|uuid|objectid|date(only)?|time)$/i, 'string'],
  [/^(integer|(tiny|small|medium|big)int)$/i, 'integer'],
  [/^(number|float|real|double precision|decimal(128)?)$/i, 'number'],
  [/^boolean$/i, 'boolean'],
  [/^array$/i, 'array'],
  [/^(embedded|map)$/i, 'object'],
];
const SET_BY_STORE = /^(_?id|__[vt]|(created|updated|deleted)(At|_at))$/;

/** Nothing for a value that is no model. None of the model's code is run. */
export function modelOf(value: unknown): Model | undefined {
  if (typeof value !== 'function') return undefined;
  const paths = peek(value, 'modelName') && peek(value, 'schema', 'paths');
  if (paths)
    return { fields: fieldsOf(columnsOf(paths, ['instance'], 'enumValues')), dataAt: MONGOOSE_WRITES };
  const attributes = peek(value, 'rawAttributes');
  if (!attributes) return undefined;
  return { fields: fieldsOf(columnsOf(attributes, ['type', 'key'], 'values')), dataAt: SEQUELIZE_WRITES };
}

type Column = [path: string[], schema: JsonSchema];

function columnsOf(table: unknown, typeKeys: readonly string[], enumKey: string): Column[] {
  return (keysOf(table) ?? [])
    .filter((name) => !SET_BY_STORE.test(name) && !name.includes('$*') && !peek(table, name, 'autoIncrement'))
    .map((name) => {
      const [stated, values] = [peek(table, name, ...typeKeys), peek(table, name, enumKey)];
      const type = TYPES.find(([names]) => typeof stated === 'string' && names.test(stated))?.[1];
      const choices: unknown[] = Array.isArray(values) ? values : [];
      return [name.split('.'), { ...(type && { type }), ...(choices.length && { enum: [...choices] }) }];
    });
}

/** Mongoose lists a nested field as `address.city`. */
function fieldsOf(columns: readonly Column[]): Record<string, JsonSchema> {
  return Object.fromEntries(
    columns.map(([[name = '', ...rest], schema]): [string, JsonSchema] => {
      if (!rest.length) return [name, schema];
      const inner = columns
        .filter(([path]) => path[0] === name && path.length > 1)
        .map(([path, each]): Column => [path.slice(1), each]);
      return [name, { type: 'object', properties: fieldsOf(inner), additionalProperties: true }];
    }),
  );
}
