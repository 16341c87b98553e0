import { ModuleError, ModuleResult, type HttpDetails } from '@x/core';
import type { AppRequest, AppResponse } from '../adapter';
import { decodeBody, mediaTypeOf, type Body } from './decode-body';
import { httpError } from './http-error';
import { arrivedBody, readBody } from './read-body';
import { readStream } from './read-stream';
import { streamTimeLeft, type RouteCall } from './route-call';
import { streamFormatOf } from './stream-parsers';

const MAX_BODY_MIB = 64;

// Cookies and the like are left out: a result is shown to a model.
const KEPT_HEADER =
  /^(content-(type|disposition|range|location)|location|link|etag|last-modified|retry-after|(x-)?(total|count|page|per-page|current-page|last-page|next|prev|pagination|cursor|offset|limit|has-more|rate-?limit).*)$/;

/** Turns a route's response into a result, or throws for a status of 400 or more. */
export async function readResponse(response: AppResponse, call: RouteCall): Promise<ModuleResult> {
  const headers: Record<string, string> = {};
  for (const [name, value] of Object.entries(response.headers))
    if (KEPT_HEADER.test(name)) headers[name] = value;
  const http = { status: response.status, headers };
  const mediaType = mediaTypeOf(headers['content-type']);
  const format = streamFormatOf(mediaType);
  if (format && http.status < 300) return readStream(response, format, { ...call, http });

  // The start of a text is of use without its end, unlike that of JSON or of an image.
  const isText = mediaType.startsWith('text/');
  const arrived = arrivedBody(response, MAX_BODY_MIB);
  const chunks = arrived ?? [];
  const limits = { maxMib: MAX_BODY_MIB, maxMs: isText ? streamTimeLeft(call) : undefined };
  const reason = arrived ? undefined : await readBody(response, limits, (chunk) => void chunks.push(chunk));
  if (reason && !isText && http.status < 400) {
    const message = `The API answered with status ${http.status}, but its body was dropped, because ${reason}.`;
    throw new ModuleError('MODULE_EXECUTE_ERROR', message, {
      details: { http_status: http.status },
      aiGuidance: 'The request was carried out. If it only reads, call again and ask for less.',
    });
  }
  const body = decodeBody(Buffer.concat(chunks), headers['content-type']);
  if (http.status >= 400) throw httpError(http, body, call);
  if (http.status >= 300 && headers.location) {
    return note(
      `Status ${http.status}: redirected to ${headers.location}. The redirect was not followed.`,
      http,
    );
  }
  if (!reason) return resultOf(body, http, call.request);
  const incomplete = `The response was stopped before its end, because ${reason}.`;
  return new ModuleResult({ output: 'text' in body ? body.text : '', http, incomplete });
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
