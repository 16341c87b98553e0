import type { Binding, Bindings } from '@x/scanner';
import type { BindingFile } from '@x/scanner/internal';
import { Document, isMap, isNode, isSeq, parseAllDocuments, type Node, type YAMLSeq } from 'yaml';
import { CliError } from '../../cli-error';
import { isSame } from '../data/plain-data';
import { HEADER, type BindingDocument, type Edit } from './binding-document';
import { commentsIn, createNode, expandAliases, patchNode } from './yaml-nodes';

// apcore's Python loader reads YAML 1.1, where a bare `no` or `on` is no text.
const READING = { merge: true, compat: 'yaml-1.1', logLevel: 'silent' } as const;
const WRITING = { lineWidth: 0, flowCollectionPadding: false, doubleQuotedMinMultiLineLength: Infinity };

export function newYamlFile(binding: Binding): string {
  const document = new Document(undefined, READING);
  document.contents = createNode(document, { spec_version: '1.0', bindings: [binding] });
  document.commentBefore = ` ${HEADER}`;
  return document.toString(WRITING);
}

export function yamlDocument({ path, text, value }: BindingFile): BindingDocument {
  const bindings = (value as Bindings | undefined)?.bindings ?? [];
  const { documents, list } = parse(text);
  const isPersons = (comment: string): boolean => comment.trim() !== HEADER;
  const isCommented = documents.flatMap(commentsIn).some(isPersons);
  const entries = bindings.map((binding, index) => {
    const node = list?.items[index];
    const isAbove = !index && Boolean(list?.commentBefore);
    return {
      binding,
      hasComments:
        bindings.length === 1 ? isCommented : isAbove || (isNode(node) && commentsIn(node).length > 0),
    };
  });

  function render(edits: readonly Edit[]): string | undefined {
    const wanted = edits.flatMap(({ binding }) => binding ?? []);
    if (isSame(wanted, bindings)) return text;
    if (!wanted.length && !isCommented) return undefined;
    for (const expands of [false, true]) {
      const edited = tryEdits(text, bindings, edits, expands);
      if (edited && isSame(parse(edited).bindings, wanted)) return edited;
    }
    throw new CliError(
      `${path} cannot be updated without changing what it says. Write it out without anchors.`,
    );
  }
  return { path, text, entries, render };
}

function parse(text: string) {
  const documents: Document[] = [...parseAllDocuments(text.replace(/\r\n?/g, '\n'), READING)];
  const main = documents.find(({ contents }) => isMap(contents));
  const list = main?.get('bindings');
  return {
    documents,
    main,
    list: isSeq(list) ? (list as YAMLSeq<Node>) : undefined,
    get bindings() {
      return (main?.toJS({ maxAliasCount: -1 }) as Bindings | undefined)?.bindings;
    },
  };
}

function tryEdits(text: string, bindings: readonly Binding[], edits: readonly Edit[], expands: boolean) {
  const { documents, main, list } = parse(text);
  if (!main || !list) return undefined;
  if (expands) expandAliases(main);
  list.items = list.items.flatMap((node, index) => {
    const { binding, remarks = [] } = edits[index] ?? {};
    if (!binding) return [];
    const comments = commentsIn(node);
    const patched = patchNode(main, node, bindings[index], binding) as Node;
    const kept = new Set(commentsIn(patched));
    const above = [...comments.filter((each) => !kept.has(each)), ...remarks.map((each) => ` ${each}`)];
    if (above.length) patched.commentBefore = [patched.commentBefore ?? [], above].flat().join('\n');
    return [patched];
  });
  try {
    return documents.map((document) => document.toString(WRITING)).join('');
  } catch {
    // An alias has lost its anchor.
    return undefined;
  }
}
