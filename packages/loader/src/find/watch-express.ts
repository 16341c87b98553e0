import { AppRun } from '../contain/app-run';
import { positionInProject } from '../contain/position-in-project';

interface ExpressExports {
  application: { init: (this: object) => void };
}

/**
 * Reports every app that this copy of Express makes. Express announces none, so this wraps
 * `application.init`, the private first step of `express()`.
 */
export function watchExpress({ application }: ExpressExports): void {
  const { init } = application;
  application.init = function () {
    init.call(this);
    AppRun.current()?.apps.push({ framework: 'express', app: this, origin: positionInProject() });
  };
}

/** Whether a module's exports are Express, under whatever name or path it was required. */
export function isExpress(exports: unknown): exports is ExpressExports {
  return (
    typeof exports === 'function' && ['application', 'Router'].every((key) => Object.hasOwn(exports, key))
  );
}
