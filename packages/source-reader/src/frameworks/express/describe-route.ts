import type { Route } from '@x/scanner';
import type { Call, Value } from '../../evaluation/values';
import type { Description } from '../framework';
import { closureIn } from '../router';

export function describeRoute(_route: Route, functions: Value[], _shared: Value[], _call: Call): Description {
  return { facts: [], handler: closureIn(functions.at(-1))?.node, middleware: [] };
}
