import { resolve } from 'node:path';
import { parseYaml } from '@x/core/internal';
import { isDocument } from '@x/scanner/internal';
import type { Evaluation, Library } from '../evaluation/evaluation';
import { dig, toPlain } from '../evaluation/members';
import { flatten, likely, ObjectValue, Opaque, textOf, type Value } from '../evaluation/values';
import { readText } from '../project/import-resolver';
import { matchFiles } from './file-patterns';

const SERVES_DOCUMENT = /swagger-ui|openapi-validator|@scalar\/|redoc/;
const ANNOTATION = /\/\*\*(?:(?!\*\/)[^])*?@(?:swagger|openapi)\b((?:(?!\*\/)[^])*)\*\//g;

/** The OpenAPI documents that an app hands to a viewer or a validator. They are read only when asked for. */
export class OwnDocuments {
  readonly #given = new Set<Value>();
  readonly #enforced = new Set<Value>();

  readonly library: Library = ({ origin, args: [first] }) => {
    if (!SERVES_DOCUMENT.test(origin)) return undefined;
    const options =
      likely(first) instanceof ObjectValue
        ? [dig(first, 'apiSpec'), dig(first, 'content'), dig(first, 'spec')]
        : [];
    const isEnforced = origin.includes('openapi-validator') && dig(first, 'validateRequests') !== false;
    if (isEnforced) this.#enforced.add(options[0]);
    // As in a running app, a document that only the validator loads from its file is no more than enforced.
    if (isEnforced && textOf(options[0]) !== undefined) return undefined;
    for (const each of [likely(first), ...options]) this.#given.add(each);
    return undefined;
  };

  read(run: Evaluation): { served: object[]; enforced: object[] } {
    const readAll = (values: Set<Value>): object[] =>
      [...values].map((each) => readDocument(each, run)).filter(isDocument);
    return { served: readAll(this.#given), enforced: readAll(this.#enforced) };
  }
}

function readDocument(value: Value, run: Evaluation): unknown {
  if (typeof value === 'string') return parse(readText(resolve(run.modules.projectFolder, value)));
  if (!(value instanceof Opaque))
    return value instanceof ObjectValue && dig(value, 'paths') ? toPlain(value) : undefined;
  const [first] = value.args;
  if (value.origin === 'swagger-jsdoc') return fromAnnotations(first, run);
  const text = value.origin.includes('yaml') ? textOf(first) : undefined;
  return text?.includes('\n') ? parse(text) : readDocument(text, run);
}

/** What swagger-jsdoc makes of the YAML in the comments of the files that it is given. */
function fromAnnotations(options: Value, { modules: { projectFolder } }: Evaluation): object {
  const definition = toPlain(dig(options, 'definition') ?? dig(options, 'swaggerDefinition'));
  const document = { paths: {}, ...(Object(definition) as object) };
  const patterns = flatten(dig(options, 'apis')).flatMap((each) => textOf(each) ?? []);
  for (const file of matchFiles(projectFolder, patterns, [], projectFolder)) {
    const text = readText(file) ?? '';
    const blocks = /\.ya?ml$/.test(file)
      ? [text]
      : [...text.matchAll(ANNOTATION)].map(([, block = '']) => block.replace(/^[ \t]*\* ?/gm, ''));
    for (const [key, part] of blocks.flatMap((block) => Object.entries(Object(parse(block)) as object))) {
      addTo(
        document,
        key.startsWith('/') ? { paths: { [key]: part as unknown } } : { [key]: part as unknown },
        3,
      );
    }
  }
  return document;
}

function addTo(target: Record<string, unknown>, source: object, depth: number): void {
  for (const [key, value] of Object.entries(source) as [string, unknown][]) {
    const held = Object.hasOwn(target, key) ? target[key] : undefined;
    if (depth && held && value && typeof held === 'object')
      addTo(held as Record<string, unknown>, value, depth - 1);
    else if (key !== '__proto__') target[key] = value;
  }
}

function parse(text: string | undefined): unknown {
  try {
    return text === undefined ? undefined : parseYaml(text).value;
  } catch {
    // The app could not use it either.
    return undefined;
  }
}
