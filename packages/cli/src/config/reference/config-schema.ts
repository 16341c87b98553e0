import type { JsonSchema } from '@x/core';
import { keyOf } from '../../settings/config-key';
import { helpOf, plainDefaultOf } from '../../settings/help-of';
import type { Setting } from '../../settings/setting';
import { SETTING_ROWS } from '../../settings/settings';

const VARIABLE: JsonSchema = { type: 'string', pattern: '\\$\\{\\w+(:-.*)?\\}' };

/** The JSON Schema of a config file, for editors. Each setting has one line, so that changes merge. */
export function configSchemaText(): string {
  const app = {
    type: 'object',
    properties: Object.fromEntries(
      SETTING_ROWS.filter(([, { perApp }]) => perApp).map(([name]) => [
        keyOf(name),
        { $ref: `#/properties/${keyOf(name)}` },
      ]),
    ),
    anyOf: ['entry', 'openapi', 'bindings'].map((key) => ({ required: [key] })),
    additionalProperties: false,
  };
  const properties = {
    $schema: { type: 'string' },
    apps: {
      description: 'several apps, served as one',
      type: 'array',
      items: { anyOf: [{ type: 'string' }, app] },
    },
    ...Object.fromEntries(
      SETTING_ROWS.map(([name, setting]) => [
        keyOf(name),
        { description: helpOf(name), default: plainDefaultOf(setting), anyOf: formsOf(setting) },
      ]),
    ),
  };
  const lines = Object.entries(properties).map(([key, schema]) => `    "${key}": ${JSON.stringify(schema)}`);
  return `{
  "$schema": "http://json-schema.org/draft-07/schema#",
  "title": "x-scan settings",
  "type": ["object", "null"],
  "additionalProperties": false,
  "definitions": { "variable": ${JSON.stringify(VARIABLE)} },
  "properties": {
${lines.join(',\n')}
  }
}
`;
}

function formsOf({ type }: Setting): JsonSchema[] {
  const { schema = { type: ['string', 'number'] }, repeats, merges } = type;
  const isFreeText = [schema.type].flat().includes('string') && !schema.enum && !schema.pattern;
  const single = isFreeText ? [schema] : [schema, { $ref: '#/definitions/variable' }];
  const item = isFreeText ? schema : { anyOf: single };
  return [
    ...(merges ? [{ type: 'object', additionalProperties: item } as const] : []),
    ...(repeats ? [{ type: 'array', items: item } as const] : []),
    ...single,
    { type: 'null' },
  ];
}
