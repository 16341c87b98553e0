import { isDeepStrictEqual } from 'node:util';
import type { AppFunction } from '../adapter';
import { closureOf } from '../closures/closure-of';
import { functionsBehind } from '../live/functions-behind';
import type { Document } from './document';
import { exportOrProperty } from './export-or-property';
import { isDocument } from './is-document';
import { jsonInSwaggerUiScript } from './swagger-ui-script';

const SOUNDS_LIKE_DOCS = /swagger|open_?api|api_?(doc|spec|reference)|redoc|scalar|getHtmlDocument/i;
const SENT_NAME = /\.(?:json|send|end)\((?:JSON\.stringify\(|\{\s*\.\.\.)?([\w$]+)[\w$.]*\s*[,)]/g;
const NAME_CHAIN = /(?<![\w$]|[^.]\.)[a-z_$][\w$]*(?:\.[\w$]+)*/gi;

/** Where viewers and validators keep a document among their options. */
const OPTION_KEYS = ['options', 'apiSpec', 'swaggerDoc', 'spec', 'content', 'default'];
const MAX_DEPTH = 3;

/** The OpenAPI documents that these functions serve or enforce, found in their closures. None of them is run. */
export function findDocuments(functions: Iterable<AppFunction>): Document[] {
  const documents: Document[] = [];
  for (const fn of new Set(functions)) {
    const source = Function.prototype.toString.call(fn);
    // Opening a closure costs, and most functions plainly have nothing to do with a document.
    if (!SOUNDS_LIKE_DOCS.test(source) && !sendsOuterValue(source)) continue;
    for (const found of functionsBehind(fn)
      .flatMap(valuesUsedBy)
      .flatMap((value) => documentsIn(value))) {
      if (!documents.some((known) => isDeepStrictEqual(known, found))) documents.push(found);
    }
  }
  return documents;
}

function sendsOuterValue(source: string): boolean {
  const declared = new Set(Array.from(source.matchAll(/\b(?:const|let|var) ([\w$]+)/g), ([, name]) => name));
  return [...source.matchAll(SENT_NAME)].some(([, name]) => !declared.has(name));
}

/** A closure also holds its siblings' variables, so only those that the text names count. */
function valuesUsedBy(fn: AppFunction): unknown[] {
  const variables = closureOf(fn);
  const values = new Set<unknown>();
  for (const chain of new Set(Function.prototype.toString.call(fn).match(NAME_CHAIN))) {
    const [name = '', ...keys] = chain.split('.');
    let value = variables?.get(name);
    values.add(value);
    for (const key of keys) values.add((value = exportOrProperty(value, key)));
  }
  return [...values];
}

function documentsIn(value: unknown, depth = 0): Document[] {
  if (typeof value === 'string') return [parse(jsonInSwaggerUiScript(value) ?? value)].filter(isDocument);
  if (isDocument(value)) return [value];
  if (!value || depth === MAX_DEPTH) return [];
  return OPTION_KEYS.flatMap((key) => documentsIn(exportOrProperty(value, key), depth + 1));
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
