import { isRecord, mapValues } from '../../records';
import { typesOf, type JsonSchema } from '../json-schema';
import { definitionName } from './definitions';
import { intersectionOf } from './intersection-of';
import { NEVER, objectOf } from './shapes';
import { unionOf } from './union-of';

/**
 * Rewrites what `toJsonSchema` gives as one object with `properties`, since model APIs refuse a union or
 * an intersection at the root. Throws where the schema accepts no object.
 */
export function toObjectRoot(schema: JsonSchema): JsonSchema {
  const flat = flatten(schema, schema.$defs ?? {});
  if (!flat) throw new TypeError('inputs have names, so it must be the schema of an object');
  return { type: 'object', properties: {}, ...flat };
}

function flatten(schema: JsonSchema, definitions: Record<string, JsonSchema>): JsonSchema | undefined {
  const { type, anyOf, oneOf, allOf = [], $ref, ...own } = schema;
  if (type && !typesOf(schema).includes('object')) return undefined;

  // A definition is taken out while it is being flattened, so that a circle ends.
  const { [definitionName($ref ?? '')]: target = {}, ...unvisited } = definitions;
  const flattenInner = (inner: JsonSchema): JsonSchema | undefined => flatten(inner, unvisited);
  const parts = [
    ...($ref ? [target, ...allOf] : allOf).map(flattenInner),
    ...[anyOf, oneOf].flatMap((branches) =>
      branches
        ? [
            eitherOf(
              branches.map(flattenInner).filter((each) => each !== undefined),
              own,
            ),
          ]
        : [],
    ),
  ];
  if (!parts.every((part) => part !== undefined)) return undefined;
  const { allOf: unmerged, ...merged } = intersectionOf([...parts, own]);
  // What could not be merged may name keys of its own.
  if (unmerged) delete merged.additionalProperties;
  return merged;
}

/** One object with the properties of every branch, which requires what all of them require. */
function eitherOf(branches: readonly JsonSchema[], outer: JsonSchema): JsonSchema | undefined {
  if (branches.length < 2) return branches[0];
  const named = Object.fromEntries(branches.flatMap((branch) => Object.entries(branch.properties ?? {})));
  // A branch that is silent on a property of the object around it allows all that the object does.
  const unsaid = (name: string): JsonSchema => (Object.hasOwn(outer.properties ?? {}, name) ? {} : NEVER);
  const members = mapValues(named, (_schema, name) => ({
    schema: unionOf(branches.map((branch) => propertyOf(branch, name) ?? unsaid(name))),
    required: branches.every((branch) => branch.required?.includes(name)),
  }));
  const closed = branches.every(
    (branch) => branch.additionalProperties === false && !branch.patternProperties,
  );
  return { ...objectOf(members), ...(closed && { additionalProperties: false }) };
}

function propertyOf(
  { properties = {}, additionalProperties }: JsonSchema,
  name: string,
): JsonSchema | undefined {
  if (Object.hasOwn(properties, name)) return properties[name];
  return isRecord(additionalProperties) ? additionalProperties : undefined;
}
