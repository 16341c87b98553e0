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

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split(/\r\n?|\n/).length;
}
