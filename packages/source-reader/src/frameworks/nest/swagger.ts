import type { JsonSchema } from '@x/core';
import { withParameterStyle, type InputLocation, type RouteFacts } from '@x/scanner';
import { callValue } from '../../evaluation/calls';
import { dig, toPlain } from '../../evaluation/members';
import { Closure, flatten, likely, textOf, type Opaque, type Value } from '../../evaluation/values';
import { describeSchema } from '../../schemas/read-shape';
import { enumKeywords, FILE } from '../../schemas/shape';

/** Describes a class, built in or the app's. */
type DescribeType = (type: unknown) => JsonSchema;

const KEYWORD =
  /^(description|default|deprecated|nullable|format|pattern|multipleOf|(min|max)(Items|Length|imum))$/;
const JSON_TYPE = /^(string|number|integer|boolean|object|array)$/;

const PARAMETERS = new Map<string, InputLocation>([
  ['ApiParam', 'path'],
  ['ApiQuery', 'query'],
  ['ApiHeader', 'header'],
  ['ApiBody', 'body'],
]);

/** A type or an enum may be given as `() => Task`, to get around a circular import. */
export function resolveLazy(given: Value): Value {
  const value = likely(given);
  return value instanceof Closure
    ? likely(callValue(value, [], { run: value.scope.run, node: value.node }))
    : value;
}

/** Turns the options of a Swagger decorator into JSON Schema. `declared` is the type where they name none. */
export function documentedSchema(options: Value, describe: DescribeType, declared?: unknown): JsonSchema {
  const plain = Object(toPlain(options)) as JsonSchema;
  const type = resolveLazy(dig(options, 'type'));
  const members = resolveLazy(dig(options, 'enum'));
  const ofType = (each: unknown): JsonSchema => {
    if (typeof each !== 'string') return describe(each);
    return each === 'file' ? FILE : JSON_TYPE.test(each) ? ({ type: each } as JsonSchema) : {};
  };
  const single = dig(options, 'schema')
    ? (describeSchema(dig(options, 'schema')) ?? {})
    : members
      ? enumKeywords(members)
      : ofType(flatten(type)[0] ?? declared);
  const isList = plain.isArray === true || Array.isArray(type) || (declared === Array && !type);
  return {
    ...(isList && single.type !== 'array' ? { type: 'array', items: single } : single),
    ...Object.fromEntries(
      Object.entries(plain).filter(([key, value]) => KEYWORD.test(key) && value !== undefined),
    ),
    ...(plain.example !== undefined && { examples: [plain.example] }),
  };
}

/** What Swagger's decorators on a handler and its controller say. Nothing enforces any of it. */
export function swaggerFacts(decorators: readonly Opaque[], describe: DescribeType): RouteFacts[] {
  const named = (name: string): Value[] =>
    decorators.filter((each) => each.name === name).flatMap(({ args }) => args);
  const texts = (values: Value[]): string[] => [...new Set(values.flatMap((each) => textOf(each) ?? []))];
  const [operation] = named('ApiOperation');
  const consumes = texts(named('ApiConsumes'));
  const parameters = decorators.flatMap(({ name: decorator, args: [options] }): RouteFacts[] => {
    const location = PARAMETERS.get(decorator);
    if (!location) return [];
    const described = documentedSchema(options, describe, location === 'header' ? String : undefined);
    const [style, explode] = [dig(options, 'style'), dig(options, 'explode')];
    const schema =
      (style ?? explode) === undefined
        ? described
        : withParameterStyle(described, { in: location, style, explode });
    const name = location === 'body' ? undefined : textOf(dig(options, 'name'));
    const isRequired =
      dig(options, 'required') !== false && schema.default === undefined && location !== 'header';
    const part =
      name === undefined
        ? schema
        : fieldSchema(name, schema, isRequired || dig(options, 'required') === true);
    return [
      {
        source: 'openapi',
        inputs: { [location]: part.type === 'object' ? { ...part, additionalProperties: true } : part },
      },
    ];
  });
  return [
    {
      source: 'openapi',
      name: textOf(dig(operation, 'operationId')),
      description:
        texts([dig(operation, 'summary'), dig(operation, 'description')])
          .filter(Boolean)
          .join('\n\n') || undefined,
      deprecated: dig(operation, 'deprecated') === true || undefined,
      tags: texts(named('ApiTags')),
      bodyType: consumes.includes('application/json') ? undefined : consumes[0],
    },
    ...parameters,
  ];
}

/** Says of a part of the request that it has this field, and maybe others. */
export function fieldSchema(name: string, { $defs, ...schema }: JsonSchema, isRequired: boolean): JsonSchema {
  const required = isRequired ? [name] : [];
  return {
    type: 'object',
    properties: { [name]: schema },
    required,
    additionalProperties: true,
    ...($defs && { $defs }),
  };
}
