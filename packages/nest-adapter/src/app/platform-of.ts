import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import { ModuleError } from '@x/core';
import type { AppFunction } from '@x/scanner';
import type { HttpAdapter } from './container';

type Listener = (req: IncomingMessage, res: ServerResponse) => void;

export interface ExpressLayer {
  handle: AppFunction;
  /** Of a function in a route. */
  method?: string;
  route?: { stack: ExpressLayer[] };
}

export interface ExpressApp extends Listener {
  router: { stack: ExpressLayer[] };
  use(middleware: (req: IncomingMessage, res: ServerResponse, next: () => void) => unknown): unknown;
}

export type FastifyHook = (
  request: { raw: IncomingMessage; body?: unknown },
  reply: {
    raw: ServerResponse;
    getHeaders(): Record<string, string | number | string[] | undefined>;
    hijack(): unknown;
  },
  done: () => void,
) => void;

export interface FastifyApp {
  server: Server;
  routing: Listener;
  ready(): PromiseLike<unknown>;
  addHook(name: 'preHandler', hook: FastifyHook): unknown;
  findRoute(request: { method: string; url: string }): { params: Record<string, string | undefined> } | null;
}

export type Platform = { name: 'express'; app: ExpressApp } | { name: 'fastify'; app: FastifyApp };

/** The Express or Fastify app underneath. */
export function platformOf(httpAdapter: HttpAdapter | null | undefined): Platform {
  const name = httpAdapter?.getType();
  if (name === 'express' || name === 'fastify') return { name, app: httpAdapter?.getInstance() } as Platform;
  throw new ModuleError(
    'CONFIG_INVALID',
    `x-scan supports Nest on Express and on Fastify. This app runs on ${name ?? 'no HTTP platform'}.`,
  );
}
