import { Executor, Registry } from '@x/core';
import { parsePath } from '../paths/parse-path';
import { scanApp } from '../scan-app';

/** A route from a line such as `GET /tasks/:id`. */
export function route(line, extras = {}) {
  const [method, path] = line.split(' ');
  return { method, path, template: parsePath(path, 'braces'), handlers: [], ...extras };
}

/** Scans a table of routes whose app records each request and gives one fixed response. */
export function recordingApp(routes, { response = {}, precedence = 'order', ...options } = {}) {
  const requests = [];
  const logged = [];
  const adapter = {
    framework: 'test',
    precedence,
    listRoutes: () => ({ routes: routes.map((each) => (typeof each === 'string' ? route(each) : each)) }),
    revision: () => routes.length,
    async dispatch(request) {
      requests.push({ ...request, text: request.body && Buffer.from(request.body).toString() });
      const { status = 200, headers = { 'content-type': 'application/json' }, body = '{}' } = response;
      return { status, headers, body: [Buffer.from(body)] };
    },
  };
  const { modules, warnings } = scanApp(adapter, options);
  const log = (fields) => logged.push(fields);
  const logger = { debug: log, info: log, warn: log, error: log };
  const executor = new Executor(new Registry(modules), { logger });
  return {
    adapter,
    modules,
    warnings,
    logged,
    requests,
    ids: modules.map(({ id }) => id),
    invoke: (args, context) => executor.invoke(modules.at(-1).id, args, context),
    /** Calls the last tool, and gives the request that the app got. */
    async send(args, context) {
      await this.invoke(args, context);
      return requests.at(-1);
    },
  };
}
