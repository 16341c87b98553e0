import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Context } from '@x/core';
import type { HonoContext } from '../hono-app';

/** What @hono/node-server puts in `c.env`, or in `c.env.server`. */
export interface NodeBindings {
  incoming: IncomingMessage;
  outgoing: ServerResponse;
}

// A registered symbol, as the app and the command line may each have their own copy of this package.
const CALL = Symbol.for('x-scan.call');

type Env = Partial<NodeBindings> & { server?: Partial<NodeBindings>; [CALL]?: Context };

const asEnv = (env: unknown): Env => Object(env) as Env;

/** The Node request behind an `env`, where there is one. */
export function incomingOf(env: unknown): IncomingMessage | undefined {
  return [asEnv(env).server?.incoming, asEnv(env).incoming].find((each) => each?.socket !== undefined);
}

/** The tool call that a request stands for. Both `env` and the request hold it: middleware may replace either. */
export function callOf(c: HonoContext): Context | undefined {
  return asEnv(c.env)[CALL] ?? (c.req.raw as { [CALL]?: Context })[CALL];
}

export function markCall(request: Request, call: Context): Request {
  return Object.defineProperty(request, CALL, { value: call });
}

/** A copy of the caller's `env` for one call, with the call's own Node request and response. */
export function envFor(call: Context, node?: NodeBindings): object {
  const outer = asEnv(call.request?.platform?.env);
  const own = { ...node, ...(node && outer.server?.incoming && { server: { ...outer.server, ...node } }) };
  return Object.create(Object.getPrototypeOf(outer) as object | null, {
    ...Object.getOwnPropertyDescriptors(outer),
    ...Object.getOwnPropertyDescriptors({ ...own, [CALL]: call }),
  }) as object;
}
