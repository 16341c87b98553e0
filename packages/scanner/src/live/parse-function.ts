import { parseExpressionAt, type AnyNode, type Function as FunctionNode, type Node } from 'acorn';
import { fullAncestor } from 'acorn-walk';
import type { AppFunction } from '../adapter';
import { oncePerScan } from '../closures/once-per-scan';

/** A place in a function, with the nodes around it, innermost first. */
export interface Place {
  node: AnyNode;
  around: AnyNode[];
}

/** A live function's syntax tree. */
export interface ParsedFunction {
  node: FunctionNode;
  /** Every node of the function. */
  places: Place[];
  textOf: (node: Node) => string;
}

const OPTIONS = {
  ecmaVersion: 'latest',
  allowImportExportEverywhere: true,
  allowSuperOutsideMethod: true,
  checkPrivateFields: false,
} as const;

export function sourceOf(fn: AppFunction): string {
  return Function.prototype.toString.call(fn);
}

// Routes share their wrappers' text, and an app has only so much of it.
const bySource = new Map<string, ParsedFunction | undefined>();

/**
 * A live function's syntax tree. It gives nothing for one that shows no source, such as a bound one.
 *
 * @example
 * parseFunction((req, res) => res.end())?.node.params.length; // 2
 */
export function parseFunction(fn: AppFunction): ParsedFunction | undefined {
  return parseOnce(fn);
}

const parseOnce = oncePerScan((fn) => {
  const source = sourceOf(fn);
  // A method's source is valid only inside an object.
  if (!bySource.has(source))
    bySource.set(source, parse(source) ?? parse(`{${source.replace(/^(async )?#/, '$1')}}`));
  return bySource.get(source);
});

function parse(source: string): ParsedFunction | undefined {
  let node: AnyNode | undefined;
  try {
    node = parseExpressionAt(source, 0, OPTIONS);
  } catch {
    return undefined;
  }
  if (node.type === 'ObjectExpression' && node.properties[0]?.type === 'Property')
    node = node.properties[0].value;
  if (node.type !== 'FunctionExpression' && node.type !== 'ArrowFunctionExpression') return undefined;

  const root = node;
  let places: Place[] | undefined;
  return {
    node,
    // They take far more memory than the tree, and a walk needs none.
    get places() {
      return (places ??= listPlaces(root));
    },
    textOf: ({ start, end }) => source.slice(start, end),
  };
}

function listPlaces(root: AnyNode): Place[] {
  const places: Place[] = [];
  fullAncestor(root, (node, _state, ancestors) => {
    places.push({ node, around: ancestors.slice(0, -1).reverse() });
  });
  return places;
}
