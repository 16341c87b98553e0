import { markerOf, type AppFunction } from '@x/scanner';
import type { RouteEntry } from '../hono-app';
import { PathPattern } from './path-pattern';
import { roleOf, type Role } from './role-of';
import { unwrapComposedHandler } from './unwrap-composed-handler';

export interface Step {
  entry: RouteEntry;
  method: string;
  pattern: PathPattern;
  handler: AppFunction;
  role: Role;
}

/** The function that answers one method on one path, and the middleware that runs ahead of it. */
export interface Chain {
  end: Step;
  before: Step[];
}

/** Sorts Hono's flat list, in which `use` looks like `all` and middleware like a handler, into routes. */
export function findChains(entries: readonly RouteEntry[]): { chains: Chain[]; middleware: Step[] } {
  const steps = entries.map(toStep);
  const middleware: Step[] = [];
  const chains = new Map<string, Chain>();
  steps.forEach((step, index) => {
    const key = `${step.method} ${step.pattern.shape}`;
    if (chains.has(key)) return;
    if (endsChain(step, middleware, steps.slice(index + 1))) {
      chains.set(key, { end: step, before: middleware.filter((each) => runsFor(each, step)) });
    } else {
      middleware.push(step);
    }
  });
  return { chains: [...chains.values()], middleware };
}

function toStep(entry: RouteEntry): Step {
  const { method, path, handler: registered } = entry;
  const handler = unwrapComposedHandler(registered);
  return { entry, method, pattern: new PathPattern(path), handler, role: roleOf(handler) };
}

/** A function that may call `next` is judged by what is registered around it. */
function endsChain(step: Step, middleware: Step[], later: Step[]): boolean {
  const { role, method, pattern } = step;
  if (role === 'handler' || role === 'mount' || role === 'websocket') return true;
  if (role === 'files' || markerOf([step.handler])) return false;

  const isAlongside = (other: Step): boolean =>
    other.method === method && other.pattern.shape === pattern.shape;
  if (later.some(isAlongside)) return false;

  const looksLikeRoute = method !== 'ALL' && !pattern.endsInStar;
  if (looksLikeRoute && (role === 'conditional' || role === 'wrapper')) return true;

  const answering = later.filter((each) => sharesMethod(each, step) && each.role !== 'middleware');
  if (answering.some((each) => pattern.covers(each.pattern))) return false;
  if (markerOf(middleware.filter(isAlongside).map(handlerOf))) return true;
  if (role === 'middleware') return false;
  if (answering.some((each) => !each.pattern.endsInStar && each.pattern.covers(pattern))) return false;

  // It stands in front of nothing, so as middleware it would be of no use.
  if (method === 'ALL') return role === 'conditional' && !pattern.endsInStar;
  return looksLikeRoute || role !== 'unclear';
}

export function runsFor(middleware: Step, { method, pattern }: Step): boolean {
  return (middleware.method === method || middleware.method === 'ALL') && middleware.pattern.covers(pattern);
}

function sharesMethod(a: Step, b: Step): boolean {
  return a.method === b.method || a.method === 'ALL' || b.method === 'ALL';
}

export function handlerOf(step: Step): AppFunction {
  return step.handler;
}
