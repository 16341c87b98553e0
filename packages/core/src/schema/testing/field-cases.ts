import { toJsonSchema } from '../to-json-schema';
import { judgeBy } from './judge';

export const STRING = { type: 'string' };
export const NUMBER = { type: 'number' };
export const BOOLEAN = { type: 'boolean' };
export const DATE = { type: 'string', format: 'date-time' };

/** Tests each row, `[field, 'required' or 'optional', its published schema]`, as a key of `object`. */
export function testFields(object, rows) {
  const named = rows.map((row) => [String(row[0]).replace(/\s+/g, ' ').slice(4), ...row]);
  test.each(named)('%s', (_name, field, presence, expected) => {
    const published = toJsonSchema(object({ field: field() }));
    judgeBy(published);
    expect([published.required ? 'required' : 'optional', published.properties.field]).toEqual([
      presence,
      expected,
    ]);
  });
}

export const objectWith = (properties, rest = {}) => ({ type: 'object', properties, ...rest });
