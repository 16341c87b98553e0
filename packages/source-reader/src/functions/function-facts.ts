import type { Example, JsonSchema } from '@x/core';
import ts from 'typescript';
import { objectIn } from '../comments/example-of';
import type { Tag } from '../comments/parse-comment';
import { proseOf } from '../comments/prose-of';
import { admitsUndefined, schemaOfType } from '../types/schema-of-type';
import type { ExportedFunction } from './exported-function';
import { functionInputs } from './function-inputs';
import type { FunctionFacts } from './function-reader';
import { Revivers } from './revivers';

const OVERLOADED = 'it has overloads, and a module has one list of inputs';

export function functionFacts(found: ExportedFunction, checker: ts.TypeChecker): FunctionFacts {
  const [signature, overload] = found.signatures;
  const { lead, tags } = found.comment;
  const docTags = new Map(tags.map(({ name, text }) => [name, text]));
  const inputs = functionInputs(signature, tags, checker);
  return {
    ...inputs,
    description: proseOf(lead, true) ?? docTags.get('description') ?? docTags.get('summary'),
    outputSchema: outputSchemaOf(signature, docTags.get('returns'), checker),
    examples: tags.flatMap((tag) => exampleIn(tag, inputs.inputSchema) ?? []),
    docTags,
    obstacle: overload ? OVERLOADED : inputs.obstacle,
  };
}

/** Outputs are held to it, so only a type that the author wrote counts, and only one that JSON keeps as it is. */
function outputSchemaOf(
  signature: ts.Signature,
  description: string | undefined,
  checker: ts.TypeChecker,
): JsonSchema | undefined {
  const type = signature.declaration?.type && checker.getAwaitedType(signature.getReturnType());
  if (!type || admitsUndefined(type) || type.getSymbol()?.name === 'ModuleResult') return undefined;
  const revivers = new Revivers(checker);
  revivers.of(type);
  if (revivers.obstacle !== undefined || revivers.hasBigInt) return undefined;
  const schema = schemaOfType(type, checker);
  return Object.keys(schema).length ? { ...schema, ...(description && { description }) } : undefined;
}

/** An `@example` counts where it shows an object of the inputs. */
function exampleIn({ name, text }: Tag, { properties = {} }: JsonSchema): Example | undefined {
  const start = text.indexOf('{');
  if (name !== 'example' || start < 0) return undefined;
  const inputs = { ...objectIn(text.slice(start, text.lastIndexOf('}') + 1)) };
  const names = Object.keys(inputs);
  if (!names.length || !names.every((each) => Object.hasOwn(properties, each))) return undefined;
  return { title: /^[\p{L} ,'-]+(?=:?\n)/u.exec(text)?.[0] ?? 'Example', inputs };
}
