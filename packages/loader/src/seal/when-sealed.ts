import { AppRun } from '../contain/app-run';
import { isOwnWork } from '../own-work';
import type { Seal } from './seal';

export type Call = (...args: unknown[]) => unknown;

export const seals = new WeakMap<AppRun, Seal>();

/** The seal over the code that is running. While an app loads, that is all code but x-scan's own work. */
export function currentSeal(): Seal | undefined {
  const run = isOwnWork() ? undefined : AppRun.responsible();
  return run && seals.get(run);
}

interface SealedCall<This> {
  seal: Seal;
  self: This;
  args: unknown[];
  /** Calls or constructs the real thing. */
  proceed: (args: unknown[]) => unknown;
}

/**
 * Has a function or class of `owner` do something else under a seal. It keeps its own members, such as the one
 * for `util.promisify`. One that this version of Node or of a library lacks is left out.
 */
export function whenSealed<Owner extends object>(
  owner: Owner,
  name: string,
  instead: (call: SealedCall<Owner>) => unknown,
): void {
  const original: unknown = Reflect.get(owner, name);
  if (typeof original !== 'function') return;
  const through = (self: Owner, args: unknown[], proceed: (args: unknown[]) => unknown): unknown => {
    const seal = currentSeal();
    return seal ? instead({ seal, self, args, proceed }) : proceed(args);
  };
  const replacement = new Proxy(original, {
    apply: (target, self: Owner, args) => through(self, args, (given) => Reflect.apply(target, self, given)),
    construct: (target, args, type) =>
      through(owner, args, (given) => Reflect.construct(target, given, type)) as object,
  });
  Object.defineProperty(owner, name, { value: replacement, writable: true, configurable: true });
}

/** Calls back on a later turn, if the call's last argument is a callback. */
export function callBackLater(args: unknown[], ...results: unknown[]): void {
  const callback = args.at(-1);
  if (typeof callback === 'function') setImmediate(callback as Call, ...results);
}
