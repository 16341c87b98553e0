import type { Context } from '@x/core';
import { toIdentity, type IdentityInit } from './to-identity';

/**
 * Maps the host app's user to an identity. It gets the framework's request, or Hono's `c`.
 *
 * @example
 * const contextFactory = ({ user }: Request) => ({ identity: user && { id: user.id, roles: user.roles } });
 */
export type ContextFactory<Host = never> = (
  request: Host,
) => { identity?: IdentityInit | null; data?: Record<string, unknown> } | undefined;

/**
 * Adds to a context what a factory makes of the host's request. An identity that it has already stays.
 *
 * @example
 * const context = applyContextFactory(contextOfNodeRequest(req), contextFactory, req);
 */
export function applyContextFactory<Given extends Partial<Context>, Host>(
  context: Given,
  factory: ContextFactory<Host> | undefined,
  request: Host,
): Given {
  const made = factory?.(request);
  if (!made) return context;
  if ('then' in made) throw new TypeError('A contextFactory cannot be async. An authenticator can.');
  return {
    ...context,
    identity: context.identity ?? (made.identity ? toIdentity(made.identity) : undefined),
    data: Object.assign(context.data ?? {}, made.data),
  };
}
