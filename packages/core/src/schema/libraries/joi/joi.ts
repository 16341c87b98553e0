import { isRecord, mapValues } from '../../../records';
import type { JsonSchema } from '../../json-schema';
import { intersectionOf } from '../../json/intersection-of';
import { DATE, NEVER, objectOf, tupleOf, type Member } from '../../json/shapes';
import { unionOf } from '../../json/union-of';
import { issueAt, type Validation } from '../../validation';
import type { Library } from '../library';
import { withDefault, withMetadata } from '../metadata';
import { Walk } from '../walk';
import { joiConstraint, patternOf } from './joi-constraint';
import type { JoiDescription, JoiPreferences, JoiRule } from './joi-description';
import { upgradeDescription, type OldDescription } from './old-description';
import { withListedValues } from './joi-values';
import { branchesOf, variantsOf } from './joi-variants';

interface JoiSchema {
  describe: () => JoiDescription;
  validateAsync: (value: unknown, options: object) => Promise<unknown>;
}

interface OldJoiSchema {
  describe: () => OldDescription;
  validate: (value: unknown, options: object) => { value: unknown; error: JoiError | null };
}

interface JoiError {
  details?: { path: PropertyKey[] | string; type: string; message: string }[];
}

/** A description, with what it inherits from those around it. */
interface Place {
  description: JoiDescription;
  preferences: JoiPreferences;
  parent?: Place;
}

/** Only the latest Joi has a converter, so every version is read from `describe()`, with one result. */
export const joi: Library<JoiSchema> = {
  recognises: (peek) => peek(Symbol.for('@hapi/joi/schema')) !== undefined && peek('$_terms') !== undefined,
  describe: (schema, side) => Walk.over(placeOf(schema.describe()), side, describe),
  async validate(schema, value) {
    try {
      return { value: await schema.validateAsync(value, { abortEarly: false }) };
    } catch (error) {
      const { details } = error as JoiError;
      if (!Array.isArray(details)) throw error;
      return refusal(details);
    }
  },
};

/** Joi 15 and earlier, whose module is a schema too, and is told from one by its builders. */
export const oldJoi: Library<OldJoiSchema> = {
  recognises: (peek) => peek('isJoi') === true && peek('_inner') !== undefined && !peek('string'),
  describe: (schema, side) => Walk.over(placeOf(upgradeDescription(schema.describe())), side, describe),
  validate(schema, given) {
    const { value, error } = schema.validate(given, { abortEarly: false });
    return Promise.resolve(error ? refusal(error.details) : { value });
  },
};

function refusal(details: JoiError['details'] = []): Validation {
  return {
    issues: details.map(({ path, type, message }) =>
      issueAt(typeof path === 'string' ? path.split('.') : path, type, message),
    ),
  };
}

function placeOf(description: JoiDescription, parent?: Place): Place {
  return { description, parent, preferences: { ...parent?.preferences, ...description.preferences } };
}

function describe(place: Place, walk: Walk<Place>): JsonSchema {
  const { flags = {}, examples, metas = [] } = place.description;
  const schema = unionOf(
    variantsOf(place.description).map((variant) => {
      if (variant.flags?.presence === 'forbidden') return NEVER;
      const base = shapeOf(variant, place, walk);
      return withListedValues(
        intersectionOf([base, ...rulesOnJson(variant).map((rule) => joiConstraint(rule, base))]),
        variant,
      );
    }),
  );
  const computed =
    isRecord(flags.default) &&
    ('ref' in flags.default || 'special' in flags.default || 'template' in flags.default);
  const notes = [...metas, { description: flags.description, examples }];
  return notes.reduce(withMetadata, withDefault(schema, computed ? undefined : flags.default));
}

/** The rules that can be said of a value as it is sent. Joi counts keys after it has filled in defaults. */
function rulesOnJson({ type, rules = [], keys = {} }: JoiDescription): JoiRule[] {
  const gainsKeys = Object.values(keys).some(({ flags }) => flags?.default !== undefined);
  if (gainsKeys) return rules.filter(({ name }) => name === 'max');
  return type === 'date' || type === 'binary' ? [] : rules;
}

function shapeOf(description: JoiDescription, place: Place, walk: Walk<Place>): JsonSchema {
  const { type, flags = {}, items = [], ordered = [], matches = [] } = description;
  const visit = (inner: JoiDescription): JsonSchema => walk.visit(placeOf(inner, place));
  switch (type) {
    case 'string':
    case 'number':
    case 'boolean':
      return { type };
    case 'binary':
      return walk.side === 'input' ? { type: 'string' } : {};
    case 'date':
      if (walk.side === 'output' || !flags.format || flags.format === 'iso') return DATE;
      return { type: flags.format === 'javascript' || flags.format === 'unix' ? 'number' : 'string' };
    case 'object':
      return objectShape(description, place, walk);
    case 'array': {
      const allowed = items.filter((item) => item.flags?.presence !== 'forbidden').map(visit);
      const rest = allowed.length ? unionOf(allowed) : ordered.length && !items.length ? NEVER : {};
      return tupleOf(
        ordered.map((item) => ({ schema: visit(item), required: item.flags?.presence === 'required' })),
        rest,
      );
    }
    case 'alternatives': {
      const options = matches
        .flatMap((match) => match.schema ?? branchesOf(match))
        .filter((each) => each !== undefined);
      return (flags.match === 'all' ? intersectionOf : unionOf)(options.map(visit));
    }
    case 'link': {
      const target = linkTarget(description, place);
      return target ? walk.visit(target) : {};
    }
    default:
      return {};
  }
}

function objectShape(
  { keys, patterns = [], renames = [], flags = {} }: JoiDescription,
  place: Place,
  walk: Walk<Place>,
): JsonSchema {
  const { allowUnknown, stripUnknown } = place.preferences;
  const strips = typeof stripUnknown === 'object' ? stripUnknown.objects : stripUnknown;
  const open =
    (!keys && !patterns.length) || renames.length > 0 || (flags.unknown ?? (allowUnknown || strips));
  const others = open ? {} : unionOf(patterns.map(({ rule }) => walk.visit(placeOf(rule, place))));
  const object = objectOf(
    mapValues(keys ?? {}, (key, name) => {
      const member = memberOf(placeOf(key, place), walk);
      const hasOtherName = walk.side === 'input' && renames.some(({ to }) => to === name);
      return hasOtherName ? { ...member, required: false } : member;
    }),
    others,
  );
  const names = !open && !keys && patterns.length === 1 ? patternOf(patterns[0]?.regex) : {};
  return names.pattern ? { ...object, propertyNames: names } : object;
}

function memberOf(place: Place, walk: Walk<Place>): Member {
  const required = variantsOf(place.description).every(({ flags = {} }) => {
    if (walk.side === 'output' && flags.result === 'strip') return false;
    return (flags.presence ?? place.preferences.presence) === 'required' && flags.failover === undefined;
  });
  return { schema: walk.visit(place), required };
}

/** Follows a link to the root, to a schema around it, or to a shared one. */
function linkTarget({ link }: JoiDescription, from: Place): Place | undefined {
  const { path = [], type, ancestor } = link?.ref ?? {};
  const hasId = ({ flags }: JoiDescription): boolean => type === 'local' && flags?.id === path.join('.');
  for (let place = from.parent; place; place = place.parent) {
    if (hasId(place.description) || (ancestor === 'root' && !path.length && !place.parent)) return place;
    const shared = place.description.shared?.find(hasId);
    if (shared) return placeOf(shared, place);
  }
  return undefined;
}
