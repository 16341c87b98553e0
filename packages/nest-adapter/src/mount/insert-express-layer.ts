import { metadataOf } from '../app/metadata-of';
import type { ExpressLayer } from '../app/platform-of';
import type { Stage } from '../app/private-app-fields';

// Express can only add middleware at the end, which in an initialised app is behind Nest's 404 handler.

const BODY_PARSERS = ['jsonParser', 'urlencodedParser'];

/** Moves the last layer in front of the controllers, and of the body parsers that stand right before them. */
export function insertExpressLayer(stack: ExpressLayer[], stage: Stage): void {
  const added = stack.splice(-1);
  let position = stack.findIndex(isController);
  if (position < 0) position = stage === 'started' ? notFoundPosition(stack) : stack.length;
  while (BODY_PARSERS.includes(stack[position - 1]?.handle.name ?? '')) position--;
  stack.splice(position, 0, ...added);
}

/** Nest copies the metadata of a controller's method to the function that it registers. */
function isController({ route }: ExpressLayer): boolean {
  return route?.stack.some(({ handle }) => metadataOf(handle, 'path') !== undefined) ?? false;
}

/** Nest's last two steps are to add the 404 handler and then the error handler. */
function notFoundPosition(stack: ExpressLayer[]): number {
  const handlesErrors = ({ handle }: ExpressLayer): boolean => handle.length === 4;
  const lastErrorHandler = stack.findLastIndex(handlesErrors);
  return stack.findLastIndex((layer, index) => index < lastErrorHandler && !handlesErrors(layer));
}
