import type { Route } from '@x/scanner';
import type { Call, Value } from '../../evaluation/values';
import type { Description } from '../framework';
import { closureIn } from '../router';

export function describeRoute(
  _route: Route,
  { functions }: { functions: Value[]; shared: Value[]; definition: Value },
  _call: Call,
): Description {
  return { facts: [], handler: closureIn(functions.at(-1))?.node, middleware: [] };
}
