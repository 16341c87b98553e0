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
const NODE = Symbol('x-scan.node');

const NODE_FIELDS = { incoming: nodeField('incoming'), outgoing: nodeField('outgoing') };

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

/** A copy of the caller's `env` for one call. `node` gives the call's own Node objects, if the app asks for them. */
export function envFor(call: Context, node?: () => NodeBindings): object {
  const outer = asEnv(call.request?.platform?.env);
  const env = copyOf(outer, node);
  if (node && outer.server && 'incoming' in outer.server) setOwn(env, 'server', copyOf(outer.server, node));
  return setOwn(env, CALL, call);
}

function copyOf(source: object, node: (() => NodeBindings) | undefined): object {
  const copy = Object.create(Object.getPrototypeOf(source) as object | null) as object;
  if (node) Object.defineProperties(setOwn(copy, NODE, node), NODE_FIELDS);
  for (const key of Reflect.ownKeys(source)) {
    if (Object.hasOwn(copy, key)) continue;
    Object.defineProperty(copy, key, { ...Object.getOwnPropertyDescriptor(source, key), configurable: true });
  }
  return copy;
}

function nodeField(name: keyof NodeBindings): PropertyDescriptor {
  return {
    configurable: true,
    enumerable: true,
    get(this: { [NODE]: () => NodeBindings }) {
      return this[NODE]()[name];
    },
    set(this: object, value: unknown) {
      setOwn(this, name, value);
    },
  };
}

function setOwn(target: object, key: PropertyKey, value: unknown): object {
  return Object.defineProperty(target, key, { value, configurable: true, enumerable: true, writable: true });
}
