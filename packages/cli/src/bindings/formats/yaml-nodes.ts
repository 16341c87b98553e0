import { isCollection, isMap, isNode, isScalar, Pair, Scalar, visit, type Document, type Node } from 'yaml';
import { isRecord, isSame, memberOf } from '../data/plain-data';

/** Text that is safe only in double quotes: the merge key, and spaces or breaks that a block would lose. */
const FRAGILE = /^(<<|=)$|^\s|\s$|[ \t]\n|\n\t|[\u2028\u2029\ufeff]/;
const MAX_INLINE_LENGTH = 60;

export function createNode(document: Document, value: unknown): Node {
  const node = document.createNode(value, { aliasDuplicateObjects: false });
  visit(node, {
    Scalar(_key, scalar) {
      if (typeof scalar.value === 'string' && FRAGILE.test(scalar.value)) scalar.type = Scalar.QUOTE_DOUBLE;
      // Without a tag, the library leaves the quotes off this one.
      if (scalar.value === '<<') scalar.tag = 'tag:yaml.org,2002:str';
    },
    Collection(_key, collection) {
      const members = collection.items.map((item) => (item instanceof Pair ? (item.value as unknown) : item));
      const isPlain = members.every((member) => isScalar(member) && /^[\w-]*$/.test(String(member.value)));
      const isShort = isPlain && JSON.stringify(collection).length <= MAX_INLINE_LENGTH;
      // Schemas and annotations keep a line for each key, where a person can add one.
      collection.flow = isShort && (!isMap(collection) || collection.has('in') || !members.length);
    },
  });
  return node;
}

/** Changes as little of a node as makes it hold `after`, so that comments, anchors and styles stay. */
export function patchNode(document: Document, node: unknown, before: unknown, after: unknown): unknown {
  if (isSame(before, after)) return node;
  if (isMap(node) && isRecord(before) && isRecord(after)) {
    const keyOf = ({ key }: Pair): string => String(isScalar(key) ? (key.source ?? key.value) : key);
    const isOwn = (key: string): boolean => node.items.some((pair) => keyOf(pair) === key);
    const removed = Object.keys(before).filter((key) => !Object.hasOwn(after, key));
    // A key that `<<` brings in can be overridden, but not taken out.
    if (removed.every(isOwn)) {
      node.items = node.items.filter((pair) => !removed.includes(keyOf(pair)));
      let position = 0;
      for (const [key, value] of Object.entries(after)) {
        const pair = node.items.find((each) => keyOf(each) === key);
        if (pair) {
          pair.value = patchNode(document, pair.value, memberOf(before, key), value);
          position = node.items.indexOf(pair) + 1;
        } else if (!isSame(memberOf(before, key), value)) {
          if (!node.items.length) node.flow = false;
          node.items.splice(position++, 0, new Pair(createNode(document, key), createNode(document, value)));
        }
      }
      return node;
    }
  }
  const fresh = createNode(document, after);
  const { comment, commentBefore, spaceBefore } = isNode(node) ? node : fresh;
  return Object.assign(fresh, { comment, commentBefore, spaceBefore });
}

export function commentsIn(root: Document | Node): string[] {
  const holders: Partial<Pick<Node, 'comment' | 'commentBefore'>>[] = isNode(root) ? [] : [root];
  visit(root, { Node: (_key, node) => void holders.push(node) });
  return holders.flatMap(({ commentBefore, comment }) =>
    [commentBefore, comment].flatMap((each) => each ?? []),
  );
}

/** Puts a copy of its value in the place of each alias, so that a change to an anchor reaches nothing else. */
export function expandAliases(document: Document): void {
  visit(document, {
    Alias(_key, alias) {
      const source = alias.resolve(document);
      const value: unknown = isCollection(source) ? source.toJS(document) : source?.value;
      return patchNode(document, alias, undefined, value) as Node;
    },
  });
}
