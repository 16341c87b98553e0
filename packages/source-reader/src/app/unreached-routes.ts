import ts from 'typescript';
import type { Evaluation } from '../evaluation/evaluation';

const ADDS_ROUTE = /\b(app|\w*[rR]outer|[a-z]\w*App|routes)\s*\.(get|post|put|patch|delete)\(\s*['"`]\//g;

/** Warns of calls in the files that were read which look as if they add a route, but were never seen to. */
export function warnOfUnreachedRoutes(run: Evaluation): void {
  for (const source of run.modules.sources) {
    const starts = new Set(
      [...source.text.matchAll(ADDS_ROUTE)].map(({ 0: text, index }) => index + text.length - 2),
    );
    const unreached: ts.Node[] = [];
    const visit = (node: ts.Node): undefined => {
      const [path, handler] = ts.isCallExpression(node) ? node.arguments : [];
      if (path && handler && starts.has(path.getStart()) && !run.routerCalls.has(node)) unreached.push(node);
      node.forEachChild(visit);
    };
    if (starts.size) run.guarded(source, () => source.forEachChild(visit));
    const [first] = unreached;
    const others =
      unreached.length > 1 ? `, and ${unreached.length - 1} more in this file, so they are` : ', so it is';
    if (first) run.warn(first, `Start-up was not seen to add this route${others} left out.`);
  }
}
