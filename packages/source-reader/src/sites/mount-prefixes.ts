import ts from 'typescript';
import { calledName, receiverOf, ROUTER_METHOD } from './method-calls';
import { textsOf } from './texts-of';
import { valueTrail } from './value-trail';

interface Mount {
  parent: ts.Node;
  prefixes: string[];
}

/**
 * Gives, for a call on a router, the prefixes that `use('/a', router)` and `route('/a', app)` put before its
 * paths. Mounts that the source does not spell out are missed, so the real prefix may be longer.
 */
export function mountPrefixes(
  calls: readonly ts.CallExpression[],
  checker: ts.TypeChecker,
): (call: ts.CallExpression) => string[] {
  /** The one node that all mentions of a router lead to. */
  function routerOf(node: ts.Node, seen = new Set<ts.Node>()): ts.Node {
    const trail = valueTrail(node, checker);
    const made = trail.filter(ts.isCallExpression).find((call) => call.expression.getText() !== 'require');
    const receiver = made && ROUTER_METHOD.test(calledName(made)) && !seen.has(made) && receiverOf(made);
    return receiver ? routerOf(receiver, seen.add(made)) : (made ?? trail.at(-1) ?? node);
  }

  const mounts = new Map<ts.Node, Mount[]>();
  for (const call of calls.filter((each) => ['use', 'route'].includes(calledName(each)))) {
    const [first] = call.arguments;
    const last = call.arguments.at(-1);
    if (!first || !last) continue;
    const prefixes = first === last ? [''] : textsOf(first, checker);
    const router = routerOf(last);
    if (prefixes) mounts.set(router, [...(mounts.get(router) ?? []), { parent: routerOf(call), prefixes }]);
  }

  function prefixesOf(router: ts.Node, inside: readonly ts.Node[]): string[] {
    const own = inside.includes(router) ? undefined : mounts.get(router);
    if (!own) return [''];
    return own.flatMap(({ parent, prefixes }) =>
      prefixesOf(parent, [...inside, router]).flatMap((outer) =>
        prefixes.map((prefix) => `${outer}/${prefix}`),
      ),
    );
  }
  return (call) => prefixesOf(routerOf(call), []);
}
