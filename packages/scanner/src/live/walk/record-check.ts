import type { JsonSchema } from '@x/core';
import { loseSight } from './enter';
import { memberOf } from './members';
import type { Check, Trace } from './trace';
import { isNullish, UNKNOWN, type Fields, type Part, type Value } from './value';

const MAX_NESTING = 4;

/** Notes which piece of a schema judges which piece of the request, however the data was put together. */
export function recordCheck(root: JsonSchema | undefined, given: Value, trace: Trace): void {
  const note = (part: Part, schema: JsonSchema | undefined, more: Partial<Check>): void => {
    if (trace.ruledOut) return;
    trace.reached.add(part.in);
    const whole = schema && root?.$defs ? { ...schema, $defs: root.$defs } : schema;
    trace.checks.push({ part, schema: whole, doubtful: trace.doubt > 0, ...more });
  };

  const match = (schema: JsonSchema | undefined, data: Value, depth: number, required?: boolean): void => {
    if (data.kind === 'part') return note(data, schema, { required });
    if (data.kind === 'either') {
      const sources = data.options.filter(
        (each) => each.kind !== 'unknown' && each.kind !== 'live' && !isEmpty(each),
      );
      const isSure = sources.length === 1;
      for (const each of sources) trace.when(isSure || undefined, () => match(schema, each, depth, false));
      return;
    }
    if (!schema?.properties || !depth || (data.kind !== 'fields' && data.kind !== 'request')) {
      if (data.kind === 'fields' && depth) for (const each of data.fields.values()) match(undefined, each, 0);
      return void loseSight([data], trace);
    }
    for (const [key, property] of Object.entries(schema.properties)) {
      const value = data.kind === 'fields' ? (data.fields.get(key) ?? UNKNOWN) : memberOf(data, key, trace);
      match(property, value, depth - 1, schema.required?.includes(key) ?? false);
    }
    if (data.kind === 'fields') matchSpreads(schema, data, depth);
    // A schema that keeps unknown keys hands them on in its result.
    if (schema.additionalProperties && data.kind === 'fields') loseSight([data], trace);
  };

  const matchSpreads = (schema: JsonSchema, data: Fields, depth: number): void => {
    const rest = withoutFields(schema, [...data.fields.keys()]);
    const parts = data.spreads.filter((each) => each.kind === 'part');
    for (const part of parts) {
      const mixedWith = parts.filter((other) => other.in !== part.in).map((other) => other.in);
      const hidesKeys = [...data.fields.values()].some(isNullish);
      note(part, hidesKeys ? { ...rest, additionalProperties: true } : rest, { mixedWith });
    }
    for (const each of data.spreads) if (each.kind !== 'part') match(rest, each, depth - 1);
  };

  match(root, given, MAX_NESTING);
}

function isEmpty(value: Value): boolean {
  return value.kind === 'fields' && !value.fields.size && !value.spreads.length;
}

export function withoutFields(schema: JsonSchema, names: readonly string[]): JsonSchema {
  if (!schema.properties || !names.length) return schema;
  return {
    ...schema,
    properties: Object.fromEntries(Object.entries(schema.properties).filter(([key]) => !names.includes(key))),
    required: schema.required?.filter((key) => !names.includes(key)),
  };
}
