import type { Answer, Inputs } from '@x/core';
import { isRecord } from '../json/is-record';
import { headersOf, type Credentials } from './credentials';
import type { Catalog, Failure, Question, Success, ToolDetail } from './wire';

export type Reply<Value> = { value: Value; failure?: undefined } | { value?: undefined; failure: Failure };

/** Every URL is relative to the page's own, so the page works under any prefix. */
export function urlOf(relative: string): string {
  return new URL(relative, location.origin + location.pathname.replace(/\/?$/, '/')).href;
}

/** The explorer's routes. No method rejects. */
export class Client {
  constructor(readonly credentials: Credentials) {}

  catalog(signal: AbortSignal): Promise<Reply<Catalog>> {
    return this.#request('tools', signal);
  }

  tool(name: string, signal: AbortSignal): Promise<Reply<ToolDetail>> {
    return this.#request(`tools/${encodeURIComponent(name)}`, signal);
  }

  call(
    name: string,
    body: { input: Inputs; answer?: Answer & { ticket: string } },
    signal?: AbortSignal,
  ): Promise<Reply<Success | { question: Question }>> {
    return this.#request(`tools/${encodeURIComponent(name)}/call`, signal, { ...body, interactive: true });
  }

  async #request<Value>(path: string, signal?: AbortSignal, body?: object): Promise<Reply<Value>> {
    const headers = { ...headersOf(this.credentials), ...(body && { 'content-type': 'application/json' }) };
    const init = body ? { method: 'POST', body: JSON.stringify(body) } : {};
    try {
      const response = await fetch(urlOf(path), { ...init, headers, signal });
      const json: unknown = await response.json().catch(() => undefined);
      signal?.throwIfAborted();
      return response.ok && isRecord(json)
        ? { value: json as Value }
        : { failure: failureOf(response, json) };
    } catch {
      const message = signal?.aborted
        ? 'The call was cancelled. It may have had an effect.'
        : 'The server could not be reached. Is it still running?';
      return { failure: { message } };
    }
  }
}

/** The answer may be a tool's, the server's, or that of a guard or proxy before it. */
function failureOf({ status }: Response, json: unknown): Failure {
  const { error, message } = isRecord(json) ? json : {};
  if (isRecord(error) && typeof error.ai_guidance === 'string') return { ...(error as Failure), status };
  const said = [isRecord(error) && error.message, message, error].find((each) => typeof each === 'string');
  return { status, message: said ?? `The server answered with status ${status}, and did not say why.` };
}
