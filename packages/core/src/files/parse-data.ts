import type * as Jsonc from 'jsonc-parser';
import type * as Yaml from 'yaml';
import { TextFault } from './decode-text';

export type KeyPath = readonly (string | number)[];

export interface ParsedData {
  value: unknown;
  /** The line of a key, or of the nearest one above it that exists. */
  lineOf: (path: KeyPath) => number | undefined;
}

/** Far more than anchors are used for, and far less than an alias bomb expands to. */
const MAX_ALIASES = 10_000;

/* eslint-disable @typescript-eslint/no-require-imports -- an app that reads no file should not load the parsers */
const jsonc = () => require('jsonc-parser') as typeof Jsonc;
const yaml = () => require('yaml') as typeof Yaml;
/* eslint-enable @typescript-eslint/no-require-imports */

/** Parses JSON, which may have comments and trailing commas. */
export function parseJson(text: string): ParsedData {
  const lineOf = (path: KeyPath): number | undefined => {
    const root = jsonc().parseTree(text);
    const node = root && jsonc().findNodeAtLocation(root, [...path]);
    if (node) return lineAt(text, (node.parent?.type === 'property' ? node.parent : node).offset);
    return path.length ? lineOf(path.slice(0, -1)) : undefined;
  };
  try {
    return { value: JSON.parse(text), lineOf };
  } catch {
    const errors: Jsonc.ParseError[] = [];
    const root = jsonc().parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    const [error] = errors;
    if (!error) return { value: root && structuredClone(jsonc().getNodeValue(root) as unknown), lineOf };
    refuseFence(text);
    const blank = /^[ \t]*[\u00a0\u2007\u202f]/.exec(text.slice(error.offset))?.[0];
    if (blank) throw noBreakSpaceAt(text, error.offset + blank.length - 1);
    const reason = jsonc()
      .printParseErrorCode(error.error)
      .replace(/\B[A-Z]/g, ' $&')
      .toLowerCase();
    throw new TextFault(`This is not valid JSON: ${reason}.`, lineAt(text, error.offset));
  }
}

/** Parses YAML that holds one document, beside any number of empty ones. */
export function parseYaml(given: string): ParsedData {
  const { isMap, isNode, isScalar, isSeq, parseAllDocuments } = yaml();
  const text = given.replace(/\r\n?/g, '\n');
  const documents = parseAllDocuments(text, { merge: true, prettyErrors: false, logLevel: 'error' });
  const [error] = documents.flatMap(({ errors }) => errors);
  refusePasted(text, documents, error !== undefined);
  if (error) throw new TextFault(`This is not valid YAML: ${error.message}.`, lineAt(text, error.pos[0]));
  const [document, second] = documents.filter(
    ({ contents }) => contents && !(isScalar(contents) && contents.value === null),
  );
  if (second) throw new TextFault('A second document starts here. Keep one.', lineAt(text, second.range[0]));

  const lineOf = (path: KeyPath): number | undefined => {
    const parent = document?.getIn(path.slice(0, -1), true);
    const key = path.at(-1);
    const node = isMap(parent)
      ? parent.items.find((pair) => isScalar(pair.key) && String(pair.key.value) === String(key))?.key
      : isSeq(parent) && parent.items[Number(key)];
    if (isNode(node) && node.range) return lineAt(text, node.range[0]);
    return path.length ? lineOf(path.slice(0, -1)) : undefined;
  };
  try {
    const value: unknown = document?.toJS({ maxAliasCount: MAX_ALIASES });
    // An anchor that holds its own alias makes a circle, which no reader expects.
    JSON.stringify(value);
    return { value, lineOf };
  } catch (cause) {
    throw new TextFault(`Its aliases cannot be expanded: ${(cause as Error).message.split('\n')[0] ?? ''}.`);
  }
}

const FENCE = /^(```|~~~)/m;
/** In a line's indentation, after its dash, or after the colon of its key. */
const ODD_SPACE = /^[ \t-]*(?:(?:[\w$./{}*-]+|"[^"\n]*"|'[^'\n]*'):)?[\u00a0\u2007\u202f]/gm;

/** Names what a copy from a chat or a web page leaves behind. YAML takes a no-break space for a letter. */
function refusePasted(text: string, documents: readonly Yaml.Document[], isBroken: boolean): void {
  if (isBroken) refuseFence(text);
  const spaces = Array.from(text.matchAll(ODD_SPACE), (match) => match.index + match[0].length - 1);
  if (!spaces.length) return;
  // Within a quoted text, a block or the later lines of a plain text, such a space is meant.
  const prose: [start: number, end: number][] = [];
  for (const document of documents) {
    yaml().visit(document, {
      Scalar(key, { type, range }) {
        if (!range || (type === 'PLAIN' && (isBroken || key === 'key'))) return;
        const start = type === 'PLAIN' ? text.indexOf('\n', range[0]) : range[0];
        if (start >= 0) prose.push([start, range[1]]);
      },
    });
  }
  let next = 0;
  const stray = spaces.find((at) => {
    while (at >= (prose[next]?.[1] ?? Infinity)) next++;
    return at < (prose[next]?.[0] ?? Infinity);
  });
  if (stray !== undefined) throw noBreakSpaceAt(text, stray);
}

function refuseFence(text: string): void {
  const fence = FENCE.exec(text);
  if (!fence) return;
  const message = `This line is a Markdown fence (${fence[0]}). Keep only what stands between the fences.`;
  throw new TextFault(message, lineAt(text, fence.index));
}

function noBreakSpaceAt(text: string, offset: number): TextFault {
  const code = text.charCodeAt(offset).toString(16).toUpperCase().padStart(4, '0');
  const message = `This line has a no-break space (U+${code}) where a plain one belongs. Type it again.`;
  return new TextFault(message, lineAt(text, offset));
}

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split(/\r\n?|\n/).length;
}
