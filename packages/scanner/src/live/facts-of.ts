import type { JsonSchema } from '@x/core';
import type { Route } from '../adapter';
import { parametersOf } from '../paths/path-part';
import type { RouteFacts } from '../route-facts';
import { takesBody } from '../route-input';
import { withoutFields } from './walk/record-check';
import type { Check } from './walk/trace';

export type RouteOutline = Partial<Pick<Route, 'method' | 'template' | 'passesOn'>>;

const FIX = 'State its inputs with the tool marker or a binding file.';

/** Turns the checks that one function makes into facts. `supplied` are the fields that the app sets itself. */
export function factsOf(
  checks: readonly Check[],
  route: RouteOutline,
  supplied: readonly string[],
): RouteFacts[] {
  const bySubject = new Map<string, Check[]>();
  for (const check of checks) {
    const subject = [check.part.in, ...check.part.path].join('.');
    if (!supplied.includes(subject)) bySubject.set(subject, [...(bySubject.get(subject) ?? []), check]);
  }
  return [...bySubject].flatMap(([subject, group]): RouteFacts[] => {
    const isContested =
      group.some(({ doubtful }) => doubtful) &&
      new Set(group.map(({ schema }) => JSON.stringify(schema))).size > 1;
    if (isContested)
      return warning(`Which schema checks its ${subject} depends on the request, so none is used. ${FIX}`);
    return group.flatMap((check) => {
      if (!check.schema) return warning(`The schema that checks its ${subject} could not be read. ${FIX}`);
      const own = supplied.flatMap((each) =>
        each.startsWith(`${subject}.`) ? each.slice(subject.length + 1) : [],
      );
      const schema = withoutFields(check.schema, [...own, ...fieldsOfOtherParts(check, checks, route)]);
      return [{ source: 'validator', inputs: { [check.part.in]: schemaOfPart(schema, check) } }];
    });
  });
}

function warning(message: string): RouteFacts[] {
  return [{ source: 'validator', warnings: [message] }];
}

/** Where parts were merged into one object, a field can come in any of them. It gets the most natural one. */
function fieldsOfOtherParts(
  { part, schema, doubtful, mixedWith = [] }: Check,
  checks: readonly Check[],
  { method, template = [] }: RouteOutline,
): string[] {
  // As in `schema.parse(req.method === 'GET' ? req.query : req.body)`.
  const rivals = checks.filter(
    (other) => doubtful && other.doubtful && other.schema === schema && !other.part.path.length,
  );
  const locations = [part.in, ...mixedWith, ...rivals.map((other) => other.part.in)];
  const inPath = locations.includes('path') ? parametersOf(template).map((each) => each.part.name) : [];
  const order = !method || takesBody(method) ? (['body', 'query'] as const) : (['query', 'body'] as const);
  const home = order.find((each) => locations.includes(each)) ?? part.in;
  return Object.keys(schema?.properties ?? {}).filter(
    (name) => (inPath.includes(name) ? 'path' : home) !== part.in,
  );
}

/** A check of one field, or of some requests only, says nothing of what else the part may hold. */
function schemaOfPart({ $defs, ...own }: JsonSchema, { part, doubtful, required }: Check): JsonSchema {
  const isRequired = !doubtful && !part.defaulted && (required ?? Boolean(own.required?.length));
  const schema = part.path.reduceRight<JsonSchema>(
    (inner, name) => ({
      type: 'object',
      properties: { [name]: inner },
      ...(isRequired && { required: [name] }),
      additionalProperties: true,
    }),
    doubtful && own.properties ? { ...own, required: [], additionalProperties: true } : own,
  );
  return { ...schema, ...($defs && { $defs }) };
}
