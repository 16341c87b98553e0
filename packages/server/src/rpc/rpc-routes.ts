import type { Module, ModuleResult } from '@x/core';
import { jsonReply, type Route } from '../http/exchange';
import { Refusal } from '../http/refusal';
import { callerOf } from '../mcp/caller';
import type { Service } from '../mcp/service';
import type { RpcOptions } from '../options/rpc-options';
import { callRoute } from '../rest/call-route';
import { jsonWith } from '../rest/json-with';
import { openApiDocument } from '../rest/open-api-document';
import { outputJson } from '../rest/output-json';
import { toolEntry } from '../rest/tool-entry';
import { withRestRefusals } from '../rest/with-rest-refusals';
import { toJsonValue } from '../tools/to-json-value';
import { answerCommand } from './answer-command';
import { answerJsonRpc } from './answer-json-rpc';
import { postRoute } from './post-route';

/** The routes for callers that do not speak MCP, if they are on. */
export function rpcRoutes(service: Service, { rpc }: RpcOptions, base = ''): [string, Route][] {
  if (!rpc) return [];
  const { info, instructions } = service;
  const routes: Record<string, Route> = {
    '/rpc': postRoute(service, answerJsonRpc),
    '/cmd': postRoute(service, answerCommand),
    '/info': readRoute(service, (modules) => ({ ...info, instructions, tools: modules.map(toolEntry) })),
    '/tools': readRoute(service, (modules) => ({ tools: modules.map(toolEntry) })),
    '/tools/*/call': withRestRefusals(callRoute(service, resultJson)),
    '/openapi.json': readRoute(service, (modules) => openApiDocument(service, modules)),
  };
  return Object.entries(routes).map(([path, route]) => [base + path, route]);
}

function resultJson(result: ModuleResult): string {
  return jsonWith({ http: result.http, incomplete: result.incomplete }, 'output', outputJson(result));
}

/** Describes the modules that the caller is offered. */
function readRoute({ toolbox }: Service, describe: (modules: readonly Module[]) => object): Route {
  return {
    answer(incoming) {
      if (incoming.method !== 'GET') throw new Refusal(405, 'This is read with a GET.', { allow: 'GET' });
      const reply = jsonReply(200, toJsonValue(describe(toolbox.modules(callerOf(incoming)))));
      return { ...reply, headers: { ...reply.headers, 'cache-control': 'no-store' } };
    },
  };
}
