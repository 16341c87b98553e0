import type { AppRequest, AppResponse } from '@x/scanner';
import type { HonoApp } from '../hono-app';
import { appResponseOf } from './app-response-of';
import { fetchFromApp } from './fetch-from-app';

/** Dispatches where a request is only a `Request` and its bindings, as in a Worker. */
export async function dispatchOnWorker(app: HonoApp, request: AppRequest): Promise<AppResponse> {
  const left = new AbortController();
  return appResponseOf(await fetchFromApp(app, request, left), left);
}
