import { unescape } from 'node:querystring';

/** What a node stands for. Nothing is fetched: a `$ref` that leaves the document, or circles, gives nothing. */
export function dereference<Node extends object>(node: Node | undefined, document: object): Node | undefined {
  const seen = new Set<string>();
  let current = node;
  while (current) {
    const { $ref, ...beside } = current as { $ref?: unknown };
    if (typeof $ref !== 'string') return current;
    if (!$ref.startsWith('#/') || seen.has($ref)) return undefined;
    seen.add($ref);
    const target = $ref.split('/').slice(1).reduce(step, document);
    current = target ? ({ ...target, ...beside } as Node) : undefined;
  }
  return undefined;
}

function step(node: unknown, token: string): unknown {
  const key = unescape(token).replaceAll('~1', '/').replaceAll('~0', '~');
  return Object.hasOwn(node ?? {}, key) ? (node as Record<string, unknown>)[key] : undefined;
}
