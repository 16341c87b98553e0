import { Executor, Registry, type ExecutorOptions } from '@x/core';
import { invalidOption } from '../invalid-option';

/** A server that passed over one of these would look guarded, and not be. */
const GUARDS = [
  'acl',
  'approve',
  'approvalHandler',
  'rateLimit',
  'auditLog',
  'middleware',
] as const satisfies (keyof ExecutorOptions)[];

/** The executor that is served: the one given, or a new one over a registry. */
export function executorOf(source: unknown, options: ExecutorOptions): Executor {
  if (source instanceof Registry) return new Executor(source, options);
  if (!(source instanceof Executor)) {
    throw invalidOption('A server takes a Registry or an Executor, such as new Registry(modules).');
  }
  const guard = GUARDS.find((name) => options[name] !== undefined);
  if (guard) {
    throw invalidOption(
      `${guard} has no effect on an Executor that is already built. Give it to new Executor(), or serve the Registry.`,
    );
  }
  return source;
}
