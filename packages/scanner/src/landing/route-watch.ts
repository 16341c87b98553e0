import { ModuleError, type Context } from '@x/core';
import type { AppMiddleware, CallWatch, Route } from '../adapter';
import type { Passage, Reach } from './reach';

type Verdict = ReturnType<CallWatch['enter']>;

/** What a function is listed as. There are several of these where a router is mounted twice. */
interface Listings {
  routes: Route[];
  middleware: AppMiddleware[];
}

/** What became of a call inside the app. */
export interface Outcome {
  readonly handlerRan: boolean;
  /** Present where something was thrown, and the handler was not run again after it. */
  readonly thrown: { value: unknown } | undefined;
  /** Present where the call was kept from a function. */
  readonly refusal: ModuleError | undefined;
}

/** Makes the watches for the calls of an app. */
export class RouteWatcher {
  #listings: Map<object, Listings> | undefined;

  constructor(private readonly reach: Reach) {}

  /** Gives a maker of watches for the calls of one tool. */
  forRoute(own: Route): (context: Context) => CallWatch & Outcome {
    // What is on the way of every call is judged once.
    const usual = new Map<object, Verdict>();
    return (context) =>
      new RouteWatch(own, (step, method, path, isPastHandler) => {
        const known = method === own.method ? usual.get(step) : undefined;
        if (known) return known;
        const listings = (this.#listings ??= indexSteps(this.reach)).get(step);
        if (!listings) return 'unlisted';
        const verdict = this.#judge(step, listings, { own, context, method, path, isPastHandler });
        if (method === own.method && this.#isUsual(listings, own)) usual.set(step, verdict);
        return verdict;
      });
  }

  #judge(step: object, listings: Listings, passage: Passage): Verdict {
    const { reach } = this;
    const { own, method, path } = passage;
    if (!listings.routes.length) {
      const met = narrow(listings.middleware, ({ matches }) => matches(path));
      const allows = (each: AppMiddleware): boolean => reach.allowsMiddleware(each, passage);
      return (met.length ? met.some(allows) : listings.middleware.every(allows)) ? 'allowed' : 'barred';
    }
    const met = narrow(listings.routes, (route) => reach.matches(route, path));
    const ownRoute = met.find((route) => reach.isOwn(route, own, method));
    if (ownRoute) return this.#isHandler(step, ownRoute, own) ? 'handler' : 'allowed';
    return met.some((route) => reach.allowsRoute(route, passage)) ? 'allowed' : 'barred';
  }

  /** In `get('/a', guard); get('/a', handler)`, the first is middleware. */
  #isHandler(step: object, route: Route, own: Route): boolean {
    if (!route.steps?.handlers.includes(step)) return false;
    return !route.passesOn || route.handlers.at(-1) === own.handlers.at(-1);
  }

  #isUsual({ routes, middleware }: Listings, own: Route): boolean {
    if (routes.length) return routes.every((route) => this.reach.isOwn(route, own));
    return middleware.every((each) => !each.marker && this.reach.isOnEveryWay(each, own));
  }
}

class RouteWatch implements CallWatch, Outcome {
  handlerRan = false;
  thrown: Outcome['thrown'];
  refusal: Outcome['refusal'];

  constructor(
    readonly route: Route,
    private readonly judge: (step: object, method: string, path: string, isPastHandler: boolean) => Verdict,
  ) {}

  enter(step: object, method: string, path: string): Verdict {
    const verdict = this.refusal ? 'barred' : this.judge(step, method, path, this.handlerRan);
    if (verdict === 'handler') {
      this.handlerRan = true;
      this.thrown = undefined;
    }
    return verdict;
  }

  threw(value: unknown): void {
    this.thrown ??= { value };
  }

  stopped(): void {
    const { method, path } = this.route;
    this.refusal ??= new ModuleError(
      'GENERAL_INVALID_INPUT',
      `The app took this call of ${method} ${path} to another route, which the call may not run. It was stopped there.`,
    );
  }
}

function indexSteps({ table }: Reach): Map<object, Listings> {
  const index = new Map<object, Listings>();
  const listingsOf = (step: object): Listings => {
    const listings = index.get(step) ?? { routes: [], middleware: [] };
    index.set(step, listings);
    return listings;
  };
  for (const route of table.routes) {
    const { middleware = [], handlers = [] } = route.steps ?? {};
    for (const step of [...middleware, ...handlers]) listingsOf(step).routes.push(route);
  }
  for (const each of table.middleware ?? []) listingsOf(each.step).middleware.push(each);
  return index;
}

/** Those that the request's path fits. If it fits none, it has come by a way that is not listed. */
function narrow<Listing>(listings: Listing[], fits: (listing: Listing) => boolean): Listing[] {
  return listings.length > 1 ? listings.filter(fits) : listings;
}
