import type { AppFunction } from '@x/scanner';

/**
 * The function that the user wrote. A sub-app with `onError` has each of its functions wrapped when it is
 * added to another app, and the wrapper's private `__COMPOSED_HANDLER` is the only way back to it.
 */
export function unwrapComposedHandler(handler: AppFunction): AppFunction {
  const inner = (handler as { __COMPOSED_HANDLER?: AppFunction }).__COMPOSED_HANDLER;
  return inner ? unwrapComposedHandler(inner) : handler;
}
