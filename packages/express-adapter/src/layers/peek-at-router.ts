// Express makes an app's router on first use, and fixes `strict routing`, `case sensitive routing` and
// (in Express 4) `query parser` at that moment. No public way reads the router without making it.
import type { ExpressApp } from '../express-app';
import type { Router } from './layer';

const NOT_MADE = new Error('The app has no router yet.');

/** Express 5's getter asks `this` for the settings only when it is about to make the router. */
const REFUSES_SETTINGS = {
  enabled(): never {
    throw NOT_MADE;
  },
};

/** The app's router, if it has one by now. */
export function peekAtRouter(app: ExpressApp): Router | undefined {
  if ('lazyrouter' in app) return (app as { _router?: Router })._router;
  try {
    return Reflect.get(app, 'router', REFUSES_SETTINGS) as Router | undefined;
  } catch (thrown) {
    if (thrown === NOT_MADE) return undefined;
    throw thrown;
  }
}
