import type { Container } from './container';
import type { NestApp } from './nest-app';

// The public way to an app's modules and settings is `app.get(ModulesContainer)`, which needs the class of
// the app's own copy of Nest. Whether an app has been initialised has no public way at all.

interface PrivateFields {
  container: Container;
  isInitialized: boolean;
  middlewareModule?: { container?: unknown };
}

/** `starting` lasts from when `init()` sets about the routes until it succeeds, which may be never. */
export type Stage = 'created' | 'starting' | 'started';

export function containerOf(app: NestApp): Container {
  return (app as NestApp & PrivateFields).container;
}

export function stageOf(app: NestApp): Stage {
  const { isInitialized, middlewareModule } = app as NestApp & PrivateFields;
  if (isInitialized) return 'started';
  return middlewareModule?.container ? 'starting' : 'created';
}
