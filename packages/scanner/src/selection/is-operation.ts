import type { Route } from '../adapter';
import { parametersOf, segmentsOf } from '../paths/path-part';

const DOCS_PATH =
  /(^|\/)(swagger|openapi|redoc|rapidoc|graphiql|api-?docs?|(api|docs?)-(json|yaml)|docs?\.(json|ya?ml))([-./]|$)/i;
const MAYBE_DOCS_PATH = /(^|\/)(docs?|documentation|reference|scalar|spec|schema|ui)([-./]|$)/i;
const MENTIONS_DOCS = /swagger|openapi|redoc|rapidoc|scalar|\bspecs?\b/i;
const RENDERS_DOCS =
  /getOpenAPI(31)?Document|generateSpecs|SwaggerUI\b|swaggerHtml|(getHtmlDocument|renderApiReference)\b/;
const STATIC_FILE = /^\/(favicon\.ico|robots\.txt|sitemap\.xml)$|\.(css|m?js|map)$/;
const ANSWERS_NOT_FOUND = /\b404\b|not_?\s?found|index\.html/i;
const SERVES_FILES = /\bserveStatic\b|\bgetContent\b/;

/** Whether a route is part of the API, and not a documentation page, a static file or a catch-all fallback. */
export function isOperation(route: Route): boolean {
  if (route.marker) return true;
  return route.method !== 'OPTIONS' && !isFallback(route) && !isDocsOrStatic(route);
}

function isFallback(route: Route): boolean {
  if (!route.template) return route.matches?.('/x-scan/any/path.at-all') ?? false;
  const segments = segmentsOf(route.template);
  if (segments.at(-1)?.kind !== 'wildcard') return false;
  if (route.method === 'ALL' || segments.length === 1) return true;

  // `/files/*` may be a real route. One that never looks at its path, and says "not found", is not.
  const source = sourceOf(route);
  const readsPath = /\bparams?\b/.test(source) || route.facts?.some(({ inputs }) => inputs?.path);
  return SERVES_FILES.test(source) || (ANSWERS_NOT_FOUND.test(source) && !readsPath);
}

function isDocsOrStatic(route: Route): boolean {
  const { method, path, template } = route;
  if (method !== 'GET' || parametersOf(template ?? []).some(({ part }) => part.type === 'param'))
    return false;
  if (DOCS_PATH.test(path) || STATIC_FILE.test(path)) return true;
  const source = sourceOf(route);
  return RENDERS_DOCS.test(source) || (MAYBE_DOCS_PATH.test(path) && MENTIONS_DOCS.test(source));
}

function sourceOf({ handlers, code = '' }: Route): string {
  const handler = handlers.at(-1);
  return handler ? Function.prototype.toString.call(handler) : code;
}
