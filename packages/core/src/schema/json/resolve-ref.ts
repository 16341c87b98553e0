import { isRecord } from '../../records';

/** Finds what a `$ref` points to in the first of the documents that has it. Nothing is fetched. */
export function resolveRef(ref: string, documents: readonly unknown[]): unknown {
  const [, id = '', fragment = ''] = /^([^#]*)#?(.*)$/s.exec(ref) ?? [];
  for (const document of documents) {
    const resource = id ? search(document, (node) => hasId(node, id)) : document;
    const target = /^(\/|$)/.test(fragment)
      ? follow(fragment, resource)
      : search(resource, (node) => hasAnchor(node, fragment));
    if (isRecord(target) || typeof target === 'boolean') return target;
  }
  return undefined;
}

function hasId(node: Record<string, unknown>, wanted: string): boolean {
  const id = node.$id ?? node.id;
  return typeof id === 'string' && `/${id.replace(/#$/, '')}`.endsWith(`/${wanted.replace(/^\.?\//, '')}`);
}

function hasAnchor(node: Record<string, unknown>, name: string): boolean {
  return (node.$anchor ?? node.$dynamicAnchor) === name || (node.$id ?? node.id) === `#${name}`;
}

function follow(pointer: string, from: unknown): unknown {
  return pointer
    .split('/')
    .slice(1)
    .map((step) => percentDecoded(step).replaceAll('~1', '/').replaceAll('~0', '~'))
    .reduce(
      (node, key) => (Object.hasOwn(node ?? {}, key) ? (node as Record<string, unknown>)[key] : undefined),
      from,
    );
}

function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function search(document: unknown, matches: (node: Record<string, unknown>) => boolean): unknown {
  // A set also iterates over what is added meanwhile, and takes no object twice.
  const queue = new Set([document]);
  for (const node of queue) {
    if (isRecord(node) && matches(node)) return node;
    if (typeof node === 'object' && node !== null) Object.values(node).forEach((inner) => queue.add(inner));
  }
  return undefined;
}
