import { validatorChainFacts, type Route, type RouteFacts, type ValidatorChain } from '@x/scanner';
import { chainsIn } from './private-chains';
import { nameStep } from './private-steps';

/** One field may have many chains, and its place may depend on the route. So they are joined afterwards. */
const pending = new WeakMap<RouteFacts, ValidatorChain[]>();

/** A stand-in for the chains that a middleware runs, which `withChainsJoined` replaces. */
export function chainFacts(middleware: object): RouteFacts | undefined {
  const chains = chainsIn(middleware);
  if (!chains) return undefined;
  const standIn: RouteFacts = { source: 'validator' };
  pending.set(
    standIn,
    chains.map(({ stack, ...chain }) => ({ ...chain, steps: stack.map(nameStep) })),
  );
  return standIn;
}

export function withChainsJoined(facts: readonly RouteFacts[], route: Route): RouteFacts[] {
  const chains = facts.flatMap((each) => pending.get(each) ?? []);
  const others = facts.filter((each) => !pending.has(each));
  return chains.length ? [validatorChainFacts(chains, route), ...others] : others;
}
