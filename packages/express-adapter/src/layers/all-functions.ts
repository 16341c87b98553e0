import type { AppFunction } from '@x/scanner';
import type { ClosureRouters } from './closure-routers';
import type { Router } from './layer';
import { unwrapHandle } from './unwrap-handle';

/** Every middleware and handler of a router, and of all that is mounted on it. */
export function allFunctions(root: Router | undefined, nested: ClosureRouters): AppFunction[] {
  const functions: AppFunction[] = [];
  // A set also iterates over what is added meanwhile, and takes no router twice.
  const routers = new Set([root]);
  for (const router of routers) {
    for (const layer of router?.stack ?? []) {
      if (!layer.route) routers.add(nested.behind(layer).router);
      functions.push(...(layer.route?.stack ?? [layer]).map(unwrapHandle));
    }
  }
  return functions;
}
