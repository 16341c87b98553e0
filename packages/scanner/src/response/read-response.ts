import { ModuleResult, type HttpDetails } from '@x/core';
import type { AppRequest, AppResponse } from '../adapter';
import { decodeBody, type Body } from './decode-body';
import { httpError } from './http-error';
import { readBody } from './read-body';

// Cookies and the like are left out: a result is shown to a model.
const KEPT_HEADER =
  /^(content-(type|disposition|range)|location|link|etag|last-modified|retry-after|x-(total|page|per-page|next|pagination).*)$/;

/** Turns a route's response into a result, or throws for a status of 400 or more. */
export async function readResponse(response: AppResponse, request: AppRequest): Promise<ModuleResult> {
  const body = decodeBody(await readBody(response), response.headers['content-type']);
  const headers = Object.fromEntries(
    Object.entries(response.headers).filter(([name]) => KEPT_HEADER.test(name)),
  );
  const http = { status: response.status, headers };
  if (http.status >= 400) throw httpError(http, body);
  if (http.status >= 300 && headers.location) {
    return note(
      `Status ${http.status}: redirected to ${headers.location}. The redirect was not followed.`,
      http,
    );
  }
  return resultOf(body, http, request);
}

function resultOf(body: Body, http: HttpDetails, { url }: AppRequest): ModuleResult {
  switch (body.kind) {
    case 'empty':
      return note(`Status ${http.status}, with no content.`, http);
    case 'json':
      // The app's own text keeps digits that a JavaScript number would lose.
      return new ModuleResult({
        output: body.value,
        structured: true,
        content: [{ type: 'text', text: body.text }],
        http,
      });
    case 'text':
      return new ModuleResult({ output: body.text, http });
    case 'bytes': {
      const file = { contentType: body.mediaType, base64: body.base64 };
      const [type] = body.mediaType.split('/');
      const content =
        type === 'image' || type === 'audio'
          ? ({ type } as const)
          : ({ type: 'resource', uri: `x-scan:${url}` } as const);
      return new ModuleResult({ output: file, structured: false, content: [{ ...content, ...file }], http });
    }
  }
}

function note(text: string, http: HttpDetails): ModuleResult {
  return new ModuleResult({ content: [{ type: 'text', text }], http });
}
