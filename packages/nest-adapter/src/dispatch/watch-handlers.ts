// Nest fixes a route's guards, interceptors and filters when the app starts, so none can be added for a call.
// Instead, two methods of its private classes are wrapped: the one that runs a handler once the guards have
// passed, and the one by which a filter gets the response. For other requests they go on as before.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { Stream } from 'node:stream';
import { ModuleError, type Context } from '@x/core';
import { contextOfNodeRequest, isToolCall, type AppFunction, type CallWatch } from '@x/scanner';
import type { Container } from '../app/container';
import { stepsForCallback } from '../app/handler-steps';

interface WatchedCall {
  watch: CallWatch;
  req: IncomingMessage;
  res: ServerResponse;
}

interface InterceptorsConsumer {
  intercept: (
    interceptors: unknown,
    args: unknown[],
    instance: object,
    callback: AppFunction,
    next: () => Promise<unknown>,
    ...rest: unknown[]
  ) => Promise<unknown>;
  createContext(args: unknown[], instance: object, callback: AppFunction): ArgumentsHost;
}

interface ArgumentsHost {
  getArgs(): unknown[];
  getHandler(): unknown;
  switchToHttp: () => unknown;
}

const watches = new WeakMap<Context, CallWatch>();
const watchedContainers = new WeakSet<Container>();
const wrapped = new WeakSet<object>();

/** Has the app report to `watch` each controller's method that it runs for a call, and each exception. */
export function watchHandlers(container: Container, call: Context, watch: CallWatch): void {
  watches.set(call, watch);
  if (watchedContainers.has(container)) return;
  const consumer = findConsumer(container);
  watchedContainers.add(container);
  const prototype = Object.getPrototypeOf(consumer) as InterceptorsConsumer;
  if (wrapped.has(prototype)) return;
  wrapped.add(prototype);
  wrapHandlers(prototype);
  wrapFilters(Object.getPrototypeOf(consumer.createContext([], {}, () => undefined)) as ArgumentsHost);
}

function findConsumer(container: Container): InterceptorsConsumer {
  for (const { providers } of container.getModules().values()) {
    for (const { name, instance } of providers.values()) {
      if (name !== 'ExternalContextCreator') continue;
      const { interceptorsConsumer } = instance as { interceptorsConsumer?: InterceptorsConsumer };
      if (interceptorsConsumer) return interceptorsConsumer;
    }
  }
  throw new ModuleError(
    'CONFIG_INVALID',
    'On this version of Nest, x-scan cannot keep a call on its route. Run the app, and call it with --url.',
  );
}

function wrapHandlers(prototype: InterceptorsConsumer): void {
  const { intercept } = prototype;
  prototype.intercept = function (interceptors, args, instance, callback, next, ...rest) {
    const call = findCall(args);
    if (!call) return intercept.call(this, interceptors, args, instance, callback, next, ...rest);
    const { watch, req, res } = call;
    const [method = '', path = ''] = [req.method, req.url?.split('?', 1)[0]];
    const steps = stepsForCallback(instance, callback);
    if (!steps || watch.enter(steps.middleware[0], method, path) !== 'allowed') return stop(watch, res);
    const run = async (): Promise<unknown> => {
      watch.enter(steps.handlers[0], method, path);
      try {
        return await next();
      } catch (thrown) {
        if (!res.headersSent) watch.threw(thrown);
        throw thrown;
      }
    };
    return intercept.call(this, interceptors, args, instance, callback, run, ...rest);
  };
}

/** It never settles, so that Nest does nothing more for the request. */
function stop(watch: CallWatch, res: ServerResponse): Promise<never> {
  if (!res.headersSent) watch.stopped();
  if (!res.writableEnded) res.destroy();
  return new Promise(() => undefined);
}

/** Only a filter is given a host without a handler. The exception may be a guard's or a middleware's. */
function wrapFilters(prototype: ArgumentsHost): void {
  const { switchToHttp } = prototype;
  prototype.switchToHttp = function (this: ArgumentsHost) {
    const call = this.getHandler() ? undefined : findCall(this.getArgs());
    if (call && !call.res.headersSent) call.watch.threw(undefined);
    return switchToHttp.call(this);
  };
}

/** Resolvers and message handlers pass the same places, with arguments of any kind. */
function findCall([request, response]: unknown[]): WatchedCall | undefined {
  const req = unwrap(request) as IncomingMessage | undefined;
  const watch = req && isToolCall(req) ? watches.get(contextOfNodeRequest(req)) : undefined;
  return req && watch && { watch, req, res: unwrap(response) as ServerResponse };
}

/** Fastify wraps Node's objects. An Express app may use the name `raw` for something else. */
function unwrap(value: unknown): object | undefined {
  if (value instanceof Stream) return value;
  const raw = (value as { raw?: unknown } | null | undefined)?.raw;
  return raw instanceof Stream ? raw : undefined;
}
