import { closureOf, type AppFunction, type RouteFacts } from '@x/scanner';
import type { Container } from '../app/container';
import { metadataOf } from '../app/metadata-of';
import { prototypeChain } from '../app/methods-of';
import type { Handler } from '../routes/find-handlers';
import { fieldSchema } from './field-schema';

// `AuthGuard('local')` keeps the strategy's name in a closure, and passport-local keeps the names of its
// fields in private ones. Neither has a public way to ask.

/** The credentials that Passport's local strategy reads from the body, of which the handler shows no sign. */
export function passportFacts({ controller, implementation }: Handler, container: Container): RouteFacts[] {
  const guards = [controller, implementation].flatMap((target) => metadataOf(target, 'guards') ?? []);
  if (!guards.some(isLocalGuard)) return [];
  const strategies = [...container.getModules().values()]
    .flatMap(({ providers }) => [...providers.values()].map(({ instance }) => fieldsOf(instance)))
    .filter((fields) => fields.length);
  // With several strategies, any of them may be the one named `local`.
  const [fields = [], rival] = new Map(strategies.map((each) => [String(each), each])).values();
  if (rival) return [];
  // A field such as `user[email]` lies in an object.
  return fields.map((field) => {
    const [name = field, inner] = field.split('[');
    return {
      source: 'validator',
      inputs: { body: fieldSchema(name, inner ? {} : { type: 'string' }, true) },
    };
  });
}

function isLocalGuard(guard: unknown): boolean {
  const holder = Object(typeof guard === 'function' ? guard.prototype : guard) as object;
  const mixin = prototypeChain(holder).findLast((each) => Object.hasOwn(each, 'getAuthenticateOptions'));
  return Boolean(
    mixin && closureOf((mixin as { canActivate: AppFunction }).canActivate)?.get('type') === 'local',
  );
}

function fieldsOf(instance: unknown): string[] {
  return ['_usernameField', '_passwordField']
    .map((name): unknown => Object.getOwnPropertyDescriptor(Object(instance), name)?.value)
    .filter((field) => typeof field === 'string');
}
