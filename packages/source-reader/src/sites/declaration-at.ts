import ts from 'typescript';
import type { LiveFunction } from './live-route';
import { resemblance } from './resemblance';
import type { Place } from './source-maps';
import { isFunction } from './value-trail';

/** The declaration of a running function, unless the source has changed too much to be sure of it. */
export function declarationAt(
  { value, place }: LiveFunction,
  program: ts.Program,
): ts.FunctionLikeDeclaration | undefined {
  const { nodes, position } = nodesAt(place, program);
  const found = nodes.findLast(isFunction);
  // A function's place is in its head. One in a body comes from code that was compiled without a map.
  if (!found?.body || position > found.body.getStart()) return undefined;
  return resemblance(found, value) > 0.5 ? found : undefined;
}

/** The nodes around a place, outermost first. */
export function nodesAt(
  { file, line, column }: Place,
  program: ts.Program,
): { nodes: ts.Node[]; position: number } {
  const source = program.getSourceFile(file);
  const position = (source?.getLineStarts()[line] ?? NaN) + column;
  const nodes: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    if (position < node.pos || position >= node.end || !(position >= node.getStart())) return;
    nodes.push(node);
    node.forEachChild(visit);
  };
  source?.forEachChild(visit);
  return { nodes, position };
}
