import { closureOf, passportStrategyFacts, type AppFunction, type RouteFacts } from '@x/scanner';
import type { Handler } from '../app/find-handlers';
import { metadataOf } from '../app/metadata-of';
import { prototypeChain } from '../app/methods-of';

/** What the strategies behind a handler's `AuthGuard(name)` read. Passport and the name are in its closure. */
export function passportFacts({ controller, implementation }: Handler): RouteFacts[] {
  const guards = [controller, implementation].flatMap((target) => metadataOf(target, 'guards') ?? []);
  return guards.flatMap((guard) => {
    const holder = Object(typeof guard === 'function' ? guard.prototype : guard) as object;
    const mixin = prototypeChain(holder).findLast((each) => Object.hasOwn(each, 'getAuthenticateOptions'));
    const variables = mixin && closureOf((mixin as { canActivate: AppFunction }).canActivate);
    return passportStrategyFacts(variables?.get('passport'), variables?.get('type')) ?? [];
  });
}
