import type { JsonSchema } from '@x/core';
import type { InputLocation, Route, RouteFacts } from '@x/scanner';
import ts from 'typescript';
import { callValue } from '../evaluation/calls';
import { entriesOf, getMember } from '../evaluation/members';
import {
  Closure,
  conditionsBetween,
  flatten,
  Getter,
  isPlainObject,
  likely,
  ObjectValue,
  Opaque,
  optionsOf,
  type Call,
  type Value,
} from '../evaluation/values';
import { storedBy } from '../libraries/models';
import { applyPreferences } from '../schemas/joi';
import { finishSchema, isCheck, isSchemaValue, readShape } from '../schemas/read-shape';
import { changeFields, selectFields, type Shape } from '../schemas/shape';
import { isWrapper } from '../sites/unwrapped-declaration';
import { closureIn } from './router';

/** The origin of all that is reached from a request. */
export const REQUEST = '#request';

/** By the path of an opaque value, such as `req.body`, the part of the request that it is. */
export type Spelling = Readonly<Record<string, InputLocation>>;

/** What one of a route's functions did with a request. */
export interface Traced {
  /** The app's function behind any wrappers. */
  declaration: ts.FunctionLikeDeclaration | undefined;
  /** What the schemas say that it checks parts of the request with. */
  facts: RouteFacts[];
  /** The packages' middleware that it is or runs. */
  packaged: Opaque[];
}

/** A value, and the schema that it has to fit. */
interface Check {
  subject: Value;
  shape: Shape;
}

const MAX_STEPS = 30_000;
const MAY_MAKE_SCHEMA = /schema|valid|\b(z|v|joi|yup)\./i;

/** Reads a function with a request of which nothing is known, to see which schemas it is checked with. */
export function traceRequest(fn: Value, args: Value[], spelling: Spelling, route: Route, call: Call): Traced {
  const { run } = call;
  const given = likely(fn);
  const callee = closureIn(given);
  const traced: Traced = {
    declaration: callee?.node,
    facts: [],
    packaged: given instanceof Opaque ? [given] : [],
  };
  if (!callee) return traced;

  const forwarded: ts.FunctionLikeDeclaration[] = [];
  const enters = ({ node }: Closure, passed: readonly Value[]): boolean => {
    if (
      passed[0] === args[0] &&
      (args[1] instanceof Opaque ? passed[1] === args[1] || !forwarded.length : true)
    )
      forwarded.push(node);
    if (
      passed.some(
        (each) => each instanceof Closure || holds(each, (inner) => isRequest(inner) || isSchemaValue(inner)),
      )
    )
      return true;
    const isInner = run.stack.some((each) => ts.findAncestor(node, (outer) => outer === each.callee.node));
    return (
      isInner || !run.stack.length || (node.end - node.pos < 3000 && MAY_MAKE_SCHEMA.test(node.getText()))
    );
  };
  const calledOutside = (result: Opaque, { isNew = false }: Call): void => {
    const { parent, name, args: passed } = result;
    if (parent && result.origin !== REQUEST && passed[0] === args[0] && !isCheck(result)) {
      traced.packaged.push(name === 'run' ? (parent.parent ?? parent) : parent.call ? parent : result);
    } else if (name === 'getValidatedArgs') traced.packaged.push(result);
    const stored = storedBy(result, isNew);
    if (stored) traced.facts.push(...storedFacts(stored, spelling, route));
    const check = checkIn(result);
    if (!check) return;
    const isDoubtful = conditionsBetween(run.condition, start).some(({ isLikely }) => !isLikely);
    const shape = isDoubtful
      ? { ...selectFields(check.shape, 'partial', undefined), isOpen: true, isOptional: true }
      : check.shape;
    traced.facts.push(...checkedParts(check.subject, shape, spelling, route));
  };
  // What a request changes is as doubtful as the request.
  let start = run.condition;
  run.under(true, () => {
    start = run.condition;
    run.bounded(MAX_STEPS, () =>
      run.observed({ enters, calledOutside }, () => callValue(callee, args, call)),
    );
  });
  const isOwn = (node: ts.FunctionLikeDeclaration, index: number): boolean =>
    index === forwarded.length - 1 || !(isWrapper(node) || onlyCalls(node));
  return { ...traced, declaration: forwarded.find(isOwn) ?? callee.node };
}

/** As in `(req, res) => users.list(req, res)`. */
function onlyCalls({ body }: ts.FunctionLikeDeclaration): boolean {
  return /^\{?\s*(return |await |void )*[\w$.]+\([\w$,\s]*\)(\.catch\(next\))?;?\s*\}?$/.test(
    body?.getText() ?? '',
  );
}

function isRequest({ origin }: Opaque): boolean {
  return origin === REQUEST;
}

/** Whether a value is such an opaque one, or a plain object with one in it. */
function holds(value: Value | Getter, test: (opaque: Opaque) => boolean, depth = 2): boolean {
  return (value instanceof Getter ? [] : optionsOf(value)).some((each) => {
    if (each instanceof Opaque) return test(each);
    if (!depth || !isPlainObject(each)) return false;
    return [...each.spreads, ...each.properties.values()].some((held) => holds(held, test, depth - 1));
  });
}

/** As in `schema.parse(value)`, `v.parse(schema, value)` or `Joi.attempt(value, schema)`. */
function checkIn(result: Opaque): Check | undefined {
  const { args, parent, origin } = result;
  const index = args.findIndex((each) => holds(each, isRequest));
  // As in `schema['~standard'].validate(value)` and `ajv.compile(schema)(value)`.
  const receiver = parent?.parent?.name === '~standard' ? parent.parent.parent : parent?.parent;
  const compiled = /^ajv|typebox/.test(origin)
    ? result.calls().find(({ name }) => /^compile$/i.test(name))
    : undefined;
  if (index < 0 || !(isCheck(result) || compiled)) return undefined;
  const isFunction = /joi|valibot|zod|typebox|^ajv|celebrate/.test(origin);
  const schema = isSchemaValue(receiver)
    ? receiver
    : (compiled?.args[0] ?? (isFunction ? args[index ? 0 : 1] : undefined));
  const shape = readShape(schema);
  return shape && { subject: args[index], shape: applyPreferences(shape, args.at(-1)) };
}

/** A body that is stored whole may hold any field of the model. Single fields only take their types from it. */
function storedFacts({ subject, shape }: Check, spelling: Spelling, route: Route): RouteFacts[] {
  const wholes = optionsOf(subject).flatMap((each): readonly Value[] =>
    each instanceof ObjectValue ? each.spreads : [each],
  );
  const isWhole = wholes.some((each) => each instanceof Opaque && spelling[each.path] === 'body');
  return checkedParts(subject, shape, spelling, route).flatMap(({ inputs: { body } = {} }) =>
    body ? [{ source: 'handler', ...(isWhole ? { inputs: { body } } : { storedAs: body.properties }) }] : [],
  );
}

/** Matches a schema with the value that it checks, which may be a part, a field, or an object made of such. */
function checkedParts(subject: Value, shape: Shape, spelling: Spelling, route: Route): RouteFacts[] {
  return optionsOf(subject).flatMap((value): RouteFacts[] => {
    if (value instanceof ObjectValue) {
      const own = entriesOf(value);
      const rest = changeFields(shape, (field, name) => (value.properties.has(name) ? undefined : field));
      return [
        ...own.flatMap(([name, held]) => {
          const field = shape.fields?.get(name);
          return field ? checkedParts(held, field, spelling, route) : [];
        }),
        ...spreadParts(value.spreads, rest, spelling, route),
      ];
    }
    if (!(value instanceof Opaque) || value.origin !== REQUEST) return [];
    const place = placeOf(value, spelling);
    if (!place) {
      const inner = [...(shape.fields ?? [])].filter(([name]) => `${value.path}.${name}` in spelling);
      return inner.flatMap(([name, field]) => checkedParts(getMember(value, name), field, spelling, route));
    }
    const whole = place.keys.reduceRight<Shape>(
      (field, name) => ({
        keywords: { type: 'object' },
        fields: new Map([[name, field]]),
        isOpen: true,
        isOptional: field.isOptional,
      }),
      changeFields(shape, (field, name) => (value.written.has(name) ? undefined : field)),
    );
    return [partFacts(place.location, finishSchema(whole))];
  });
}

/** Where parts are merged into one object, a field can come in any of them. It gets the most natural one. */
function spreadParts(
  spreads: readonly Opaque[],
  shape: Shape,
  spelling: Spelling,
  route: Route,
): RouteFacts[] {
  const locations = spreads.map((each) => placeOf(each, spelling)?.location);
  const order = /^(POST|PUT|PATCH)$/.test(route.method)
    ? ['body', 'query', 'path']
    : ['query', 'body', 'path'];
  const home = order.find((each) => locations.includes(each as InputLocation));
  const inPath = locations.includes('path') ? route.path.split(/\W+/) : [];
  return spreads.flatMap((part, index) => {
    const own = changeFields(shape, (field, name) =>
      (inPath.includes(name) ? 'path' : home) === locations[index] ? field : undefined,
    );
    return checkedParts(part, own, spelling, route);
  });
}

function placeOf(value: Opaque, spelling: Spelling): { location: InputLocation; keys: string[] } | undefined {
  const location = Object.hasOwn(spelling, value.path) ? spelling[value.path] : undefined;
  if (location) return { location, keys: flatten(value.args).filter((each) => typeof each === 'string') };
  const outer = value.parent && !value.call ? placeOf(value.parent, spelling) : undefined;
  return outer && { ...outer, keys: [...outer.keys, value.name] };
}

export function partFacts(location: InputLocation, schema: JsonSchema): RouteFacts {
  // Whatever a validator asks of headers, the route may read others.
  const stated = location === 'header' ? { ...schema, additionalProperties: true } : schema;
  return { source: 'validator', inputs: { [location]: stated } };
}

/** The facts of middleware that checks one part with a schema, or a warning if that can't be read. */
export function schemaFacts(location: InputLocation, schema: Value, options?: Value): RouteFacts {
  const shape = readShape(schema);
  if (shape) return partFacts(location, finishSchema(applyPreferences(shape, options)));
  return {
    ...partFacts(location, { type: 'object', properties: {}, additionalProperties: true }),
    warnings: [
      `The schema that checks its ${location} could not be read from the source. Scan the running app.`,
    ],
  };
}
