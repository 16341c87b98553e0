import type { JsonSchema } from '@x/core';
import type { ClassSchemaOptions } from '@x/scanner';
import { BASE_INSTANCE } from '../../evaluation/calls';
import { dig, entriesOf, toPlain } from '../../evaluation/members';
import {
  ClassValue,
  Closure,
  likely,
  ObjectValue,
  Opaque,
  type Call,
  type Value,
} from '../../evaluation/values';
import { inject } from '../../libraries/injection';
import { isSchemaValue, schemaHeldBy } from '../../schemas/read-shape';
import { enumKeywords } from '../../schemas/shape';
import { dtoSchema } from './dto-schema';

/** A pipe, whether the app gave an instance or a class. */
export interface Pipe {
  /** That of the package's pipe that it is or extends. */
  name: string;
  args: Value[];
  /** The text of the app's own `transform`. */
  code: string;
  /** The schema that it was made with. */
  schema: Value;
}

const SCALARS = new Map<string, JsonSchema>([
  ['ParseIntPipe', { type: 'integer' }],
  ['ParseFloatPipe', { type: 'number' }],
  ['ParseBoolPipe', { type: 'boolean' }],
  ['ParseUUIDPipe', { type: 'string', format: 'uuid' }],
  ['ParseDatePipe', { type: 'string', format: 'date-time' }],
]);

export function readPipe(given: Value, call: Call): Pipe {
  const value = likely(given) instanceof ClassValue ? inject(likely(given), call) : likely(given);
  const packaged = value instanceof ObjectValue ? value.properties.get(BASE_INSTANCE) : value;
  const { name = '', args = [] } = packaged instanceof Opaque ? packaged : {};
  const transform = value instanceof ObjectValue ? dig(value, 'transform') : undefined;
  const held = [...args, ...entriesOf(value).map(([, each]) => each)].map(
    (each) => schemaHeldBy(each) ?? each,
  );
  const code = transform instanceof Closure ? transform.node.getText() : '';
  return { name, args, code, schema: held.find(isSchemaValue) };
}

/** The options with which a pipe runs class-validator on an argument's class, if it does. */
export function classOptions({ name, args, code }: Pipe): ClassSchemaOptions | undefined {
  if (/^(I18n)?ValidationPipe$/.test(name)) {
    const options = Object(toPlain(args[0])) as ClassSchemaOptions & {
      transformOptions?: ClassSchemaOptions;
    };
    return { ...options, enableImplicitConversion: options.transformOptions?.enableImplicitConversion };
  }
  const isHomeMade = /\bplainTo(Class|Instance)\b/.test(code) && /\bvalidate(Sync|OrReject)?\b/.test(code);
  const flags = code.matchAll(/\b(whitelist|enableImplicitConversion|skip\w+Properties): ?true/g);
  return isHomeMade ? Object.fromEntries([...flags].map(([, flag = '']) => [flag, true])) : undefined;
}

/** What Nest's `Parse…` and `DefaultValue` pipes ask of a value, if there are any among these. */
export function parsedValue(pipes: readonly Pipe[]): { schema: JsonSchema; isRequired: boolean } | undefined {
  const fallback = pipes.find(({ name }) => name === 'DefaultValuePipe');
  const stated = fallback && { default: toPlain(fallback.args[0]) };
  for (const { name, args } of pipes) {
    const options = args[name === 'ParseEnumPipe' ? 1 : 0];
    let schema = SCALARS.get(name);
    if (name === 'ParseEnumPipe') schema = enumKeywords(args[0]);
    if (name === 'ParseArrayPipe') schema = { type: 'array', items: dtoSchema(dig(options, 'items'), {}) };
    if (schema)
      return { schema: { ...schema, ...stated }, isRequired: !stated && dig(options, 'optional') !== true };
  }
  return stated && { schema: stated, isRequired: false };
}
