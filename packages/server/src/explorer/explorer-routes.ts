import { ModuleError, toolNameOf } from '@x/core';
import { jsonReply, type Incoming, type Reply, type Route } from '../http/exchange';
import { Refusal } from '../http/refusal';
import { relativeUrl } from '../http/relative-url';
import { invalidOption } from '../invalid-option';
import { callerOf } from '../mcp/caller';
import type { Service } from '../mcp/service';
import { mcpPathOf } from '../options/mcp-path-of';
import type { HttpOptions } from '../options/server-options';
import { callRoute } from '../rest/call-route';
import { errorReply } from '../rest/error-reply';
import { toolNameIn } from '../rest/tool-name-in';
import { toJsonValue } from '../tools/to-json-value';
import { explorerBaseOf } from './explorer-base-of';
import { pageRoute } from './page-route';
import { resultView } from './result-view';
import { toolDetail, toolSummary } from './tool-views';

interface ExplorerRoutes {
  /** These hold nothing of the app. */
  page: [string, Route][];
  /** These list and call the tools, and are to be guarded as MCP is. */
  data: [string, Route][];
}

/** The explorer's routes, if it is on. `taken` are the paths that the server answers already. */
export function explorerRoutes(
  service: Service,
  options: HttpOptions,
  taken: Iterable<string>,
): ExplorerRoutes {
  if (!options.explorer) return { page: [], data: [] };
  const base = explorerBaseOf(options);
  const pagePaths = [base, `${base}/`].filter(Boolean);
  const page = pagePaths.map((path): [string, Route] => [path, pageRoute()]);
  const data: [string, Route][] = [
    [`${base}/tools`, readRoute((incoming) => catalog(service, options, incoming))],
    [`${base}/tools/*`, readRoute((incoming) => detail(service, incoming))],
    [`${base}/tools/*/call`, explorerCallRoute(service, options)],
  ];
  const clash = [...taken].find((path) => pagePaths.includes(path) || path === `${base}/tools`);
  if (clash) throw invalidOption(`explorerPrefix cannot take ${clash}, which the server answers already.`);
  return { page, data };
}

function readRoute(read: (incoming: Incoming) => Reply): Route {
  return {
    answer(incoming) {
      if (incoming.method !== 'GET') throw new Refusal(405, 'Tools are read with a GET.', { allow: 'GET' });
      const reply = read(incoming);
      // Each caller is shown their own tools.
      return { ...reply, headers: { ...reply.headers, 'cache-control': 'no-store' } };
    },
  };
}

function catalog({ info, instructions, toolbox }: Service, options: HttpOptions, incoming: Incoming): Reply {
  const caller = callerOf(incoming);
  return jsonReply(200, {
    server: {
      ...info,
      instructions,
      mcpUrl: relativeUrl(`${explorerBaseOf(options)}/`, mcpPathOf(options)),
      allowExecute: options.allowExecute === true,
      toolSearch: options.toolSearch === true,
    },
    caller: caller.identity?.id,
    tools: toolbox.modules(caller).map(toolSummary),
  });
}

function detail({ toolbox }: Service, incoming: Incoming): Reply {
  const name = toolNameIn(incoming, 1);
  const module = toolbox.modules(callerOf(incoming)).find(({ id }) => id === name || toolNameOf(id) === name);
  if (module) return jsonReply(200, toJsonValue(toolDetail(module)));
  // A tool that is hidden from this caller looks like one that does not exist.
  return errorReply(new ModuleError('MODULE_NOT_FOUND', 'No tool of this name is offered to you.'));
}

function explorerCallRoute(service: Service, { allowExecute }: HttpOptions): Route {
  const call = callRoute(service, (result, module) =>
    JSON.stringify(toJsonValue(resultView(result, module, service.limits.maxResultBytes))),
  );
  return {
    answer(incoming) {
      if (allowExecute !== true) {
        throw new Refusal(
          403,
          'The explorer may not run tools. The allowExecute option (--allow-execute) lets it.',
        );
      }
      // No script can set this header. It holds even where the host's CORS lets every page in.
      if ((incoming.caller.headers['sec-fetch-site'] ?? 'same-origin') !== 'same-origin') {
        throw new Refusal(403, "Only the explorer's own page may run tools here.");
      }
      return call.answer(incoming);
    },
  };
}
