import { typesOf, type JsonSchema } from '../json-schema';
import { sameJson, uniqueJson } from './json-value';
import { annotationsOf, isNever, isOpen, saysOnly, withoutAnnotations } from './keywords';
import { enumOf, NEVER } from './shapes';

/** With one of these, adding `null` to the types would not let null through. */
const REFUSE_NULL_THEMSELVES = ['anyOf', 'oneOf', 'allOf', 'not', 'if', '$ref'];

const SCALAR_KEYWORDS = [
  ...['type', 'format', 'pattern', 'minLength', 'maxLength'],
  ...['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum'],
];

/** Accepts just what one of the branches accepts, in the fewest words. */
export function unionOf(given: readonly JsonSchema[]): JsonSchema {
  const flat = given.flatMap((each) => (each.anyOf && Object.keys(each).length === 1 ? each.anyOf : [each]));
  const branches = withoutCovered(uniqueJson(flat.filter((branch) => !isNever(branch))));
  const [first = NEVER, second] = branches;
  if (!second) return first;

  const open = branches.find(isOpen);
  if (open) return open;
  const others = branches.filter((branch) => !(branch.type === 'null' && saysOnly(branch, 'type')));
  if (others.length < branches.length) return orNull(unionOf(others));
  const bareValues = branches.every(
    (branch) => valuesOf(branch) && !Object.keys(annotationsOf(branch)).length,
  );
  return bareValues ? enumOf(branches.flatMap((branch) => valuesOf(branch) ?? [])) : { anyOf: branches };
}

export function orNull(schema: JsonSchema): JsonSchema {
  if (isOpen(schema)) return schema;
  if (isNever(schema)) return { type: 'null' };
  if (schema.anyOf && saysOnly(schema, 'anyOf')) {
    return { ...schema, anyOf: uniqueJson([...schema.anyOf, { type: 'null' }]) };
  }
  if (!schema.type || REFUSE_NULL_THEMSELVES.some((keyword) => keyword in schema)) {
    return { ...annotationsOf(schema), anyOf: [withoutAnnotations(schema), { type: 'null' }] };
  }
  const { const: only, ...rest } = schema;
  const values = only === undefined ? schema.enum : [only];
  const types = [...new Set([...typesOf(schema), 'null' as const])];
  return {
    ...rest,
    type: types.length > 1 ? types : 'null',
    ...(values && { enum: uniqueJson([...values, null]) }),
  };
}

/** Leaves out each branch that is only a stricter form of another. */
function withoutCovered(branches: readonly JsonSchema[]): JsonSchema[] {
  const scalars = branches.filter((branch) => branch.type && saysOnly(branch, ...SCALAR_KEYWORDS));
  return branches.filter(
    (branch) =>
      !scalars.includes(branch) || !scalars.some((other) => covers(other, branch) && !covers(branch, other)),
  );
}

function covers(wide: JsonSchema, narrow: JsonSchema): boolean {
  if (!sameJson(annotationsOf(wide), annotationsOf(narrow))) return false;
  return Object.entries(wide).every(([keyword, value]) => {
    if (/^(min|exclusiveMin)/.test(keyword)) return Number(value) <= Number(narrow[keyword]);
    if (/^(max|exclusiveMax)/.test(keyword)) return Number(value) >= Number(narrow[keyword]);
    return sameJson(value, narrow[keyword]);
  });
}

function valuesOf(schema: JsonSchema): readonly unknown[] | undefined {
  if (!saysOnly(schema, 'type', 'enum', 'const')) return undefined;
  return 'const' in schema ? [schema.const] : schema.enum;
}
