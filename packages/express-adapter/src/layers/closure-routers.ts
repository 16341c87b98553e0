// Express hides a sub-app in the closure of a function of its own, and an app may do the same to a router.
// Nothing public leads from such a layer to what it holds, short of sending it a request.
import { closureOf, type AppFunction } from '@x/scanner';
import { isExpressApp } from '../express-app';
import { forwardingCalls, valueOfCallee, type ForwardingCall } from '../source/forwarding-calls';
import { isErrorHandler, isRouter, type Layer, type Router } from './layer';
import { peekAtRouter } from './peek-at-router';
import { unwrapHandle } from './unwrap-handle';

/** What is behind a layer that is no route. Plain middleware has neither field. */
export interface Nested {
  router?: Router;
  /** Why routes that seem to be there can't be listed. */
  obstacle?: 'inspector' | 'wrapper';
}

interface Finding {
  /** An app or a router. */
  target?: unknown;
  obstacle?: Nested['obstacle'];
  /** A wrapper's variable can be given another router, so what it held is trusted for a while only. */
  expires?: number;
}

const WRAPPER_TRUST_MS = 1000;

/** Known by its source, since a bundler may have dropped the name `mounted_app`. */
const MOUNTED_APP = /\.handle\([^]*\.request\)[^]*\.response\)/;

const SOUNDS_LIKE_ROUTES = /rout(er|es)|^\(?(await )?(require|import)\(/i;

/** Finds the routers behind layers, and remembers what took the inspector to find. */
export class ClosureRouters {
  readonly #findings = new WeakMap<Layer, Finding>();

  behind(layer: Layer): Nested {
    let finding = this.#findings.get(layer);
    if (!finding || (finding.expires !== undefined && finding.expires <= performance.now())) {
      finding = isErrorHandler(layer) ? {} : examine(unwrapHandle(layer));
      this.#findings.set(layer, finding);
    }
    const { target, obstacle } = finding;
    return { obstacle, router: isExpressApp(target) ? peekAtRouter(target) : (target as Router | undefined) };
  }
}

export function holdsRoutes(value: unknown): boolean {
  return isExpressApp(value) || isRouter(value);
}

function examine(handle: AppFunction): Finding {
  if (holdsRoutes(handle)) return { target: handle };
  if (!MOUNTED_APP.test(Function.prototype.toString.call(handle)))
    return examineWrapper(handle, forwardingCalls(handle));
  const variables = closureOf(handle);
  const target = [...(variables?.values() ?? [])].find(isExpressApp);
  return target ? { target } : { obstacle: variables ? 'wrapper' : 'inspector' };
}

/** Only a wrapper that does nothing else is followed: any other may change the path, or pick among routers. */
function examineWrapper(wrapper: AppFunction, calls: readonly ForwardingCall[]): Finding {
  const [first] = calls;
  if (!first) return {};
  const variables = closureOf(wrapper);
  const targets = calls.map((call) => variables && valueOfCallee(call, variables));
  const suspect = calls.some(
    ({ text }, index) => holdsRoutes(targets[index]) || (!targets[index] && SOUNDS_LIKE_ROUTES.test(text)),
  );
  const obstacle = suspect ? 'wrapper' : undefined;
  if (!first.isWholeBody || !first.names) return { obstacle };
  if (holdsRoutes(targets[0])) return { target: targets[0], expires: performance.now() + WRAPPER_TRUST_MS };
  // A variable that is still empty gets its router later in the app's start.
  const isPending = first.names.length === 1 && variables?.has(first.names[0] ?? '') && !targets[0];
  return isPending ? { obstacle: 'wrapper', expires: 0 } : { obstacle };
}
