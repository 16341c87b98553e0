import type { AppAdapter, Route } from '../adapter';
import type { Binding } from '../binding';
import { targetOf } from '../bindings/target-of';
import type { Document } from '../openapi/document';
import { listOperations } from '../openapi/list-operations';
import { operationFacts } from '../openapi/operation-facts';
import { parsePath, type PathSyntax } from '../paths/parse-path';
import { parametersOf, type PathPart } from '../paths/path-part';
import { fixedAdapter } from './fixed-adapter';

/** What is known of an app whose source is not at hand. */
export interface Descriptions {
  document?: Document;
  bindings?: readonly Binding[];
}

/** Documents written in comments often spell a parameter as the framework does. */
const OPENAPI_PARAMETER = /\{([^{}]+)\}|(?<=\/):(\w+)/;
/** apcore's files have `{id}`, `<int:id>` and `<path:rest>`. */
const FOREIGN_PARAMETER = /(?<!:\w+)\{(\w+)\}|<(?:(\w+):)?(\w+)>/g;
/** Hono's `:kind{png|jpg}`, as against the optional parts of Express 5: `:id{/:tab}`, `:name{.json}`. */
const HONO_PATTERN = /:[\w-]+\{(?!\/|[.-][:a-z])/i;
/** A named star or an optional part, as only Express 5 has them. */
const BRACES_PATTERN = /\/\*\w|\{[/.*-]/;

/**
 * The routes that an OpenAPI document and bindings name. Hidden bindings count, so that no call lands on them.
 *
 * @example
 * scanApp(remoteAdapter(describedAdapter({ document }), { url: 'https://staging.example.com' }));
 */
export function describedAdapter({ document, bindings = [] }: Descriptions): AppAdapter {
  const routes = [...(document ? documentRoutes(document) : []), ...bindings.flatMap(bindingRoutes)];
  // The order in which the app tries them is not known.
  return fixedAdapter(document ? 'openapi' : 'bindings', { routes }, 'specificity');
}

/** Of a server only the path is used, so that a route has the ID that a scan of the app gives it. */
function documentRoutes(document: Document): Route[] {
  return listOperations(document).map(({ method, path, prefixes: [prefix = ''], operation }) => ({
    method,
    path: prefix + path,
    template: parseOpenApiPath(prefix + path),
    handlers: [],
    facts: [operationFacts(operation, document)],
  }));
}

function parseOpenApiPath(path: string): PathPart[] {
  const found = OPENAPI_PARAMETER.exec(path);
  if (!found) return path ? [{ type: 'text', value: path }] : [];
  const [whole, braced, plain = ''] = found;
  return [
    ...parseOpenApiPath(path.slice(0, found.index)),
    { type: 'param', name: braced ?? plain },
    ...parseOpenApiPath(path.slice(found.index + whole.length)),
  ];
}

function bindingRoutes(binding: Binding): Route[] {
  const target = targetOf(binding);
  if (target?.kind !== 'route') return [];
  const { method, path } = target;
  const { version, headers } = binding.metadata?.x_scan?.select ?? {};
  return [{ method, path, template: parseBoundPath(path, binding), handlers: [], version, headers }];
}

/** A binding does not name its framework, so the syntax is the one that gives the parameters that it records. */
function parseBoundPath(path: string, { metadata }: Binding): PathPart[] | undefined {
  const recorded = Object.entries(metadata?.x_scan?.inputs ?? {})
    .filter(([, input]) => input.in === 'path')
    .map(([key, { name }]) => name ?? key);
  const classic = path.replace(
    FOREIGN_PARAMETER,
    (_whole, braced?: string, type?: string, angled?: string) =>
      type === 'path' ? `:${angled ?? ''}(*)` : `:${braced ?? angled ?? ''}`,
  );
  const readings = [classic, path].flatMap((spelling) =>
    likelySyntaxes(path).map((syntax) => parsePath(spelling, syntax)),
  );
  const hasRecordedNames = (template: PathPart[] | undefined): boolean => {
    const names = template && parametersOf(template).map(({ part }) => part.name);
    return names?.length === recorded.length && recorded.every((name) => names.includes(name));
  };
  // A file that was written by hand, or by apcore, records none.
  return (recorded.length ? readings.find(hasRecordedNames) : undefined) ?? readings.find(Boolean);
}

function likelySyntaxes(path: string): (PathSyntax | 'hono')[] {
  if (HONO_PATTERN.test(path)) return ['hono'];
  return BRACES_PATTERN.test(path) ? ['braces', 'classic'] : ['classic', 'braces', 'fastify', 'hono'];
}
