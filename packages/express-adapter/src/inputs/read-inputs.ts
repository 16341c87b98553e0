import type { AppFunction, LiveReader, Route, RouteFacts } from '@x/scanner';
import { withBodyType } from './body-type';
import { withChainsJoined } from './express-validator/chain-facts';

/** What a route's functions say of its inputs. `shared` are those given to `use` above it. */
export function readInputs(route: Route, shared: readonly AppFunction[], reader: LiveReader): RouteFacts[] {
  const facts = reader.read([...shared.map((fn) => ({ fn, shared: true })), ...route.handlers], route);
  return withBodyType(withChainsJoined(facts, route), route, shared);
}
