import { validateHeaderName, validateHeaderValue } from 'node:http';
import type { AppRequest } from '../adapter';

/** Clients state a length for all other methods, even where there is no body. */
const USUALLY_BODILESS = new Set(['GET', 'HEAD', 'DELETE', 'OPTIONS', 'TRACE', 'CONNECT']);

/** A request as a client sends it, on a connection of its own. Throws for a part that would split the message. */
export function requestBytes({ method, url, headers, body }: AppRequest): Buffer {
  if (!/^[\w-]+$/.test(method) || !/^[\x21-\xff]+$/.test(url)) {
    throw new TypeError(`The request ${JSON.stringify(`${method} ${url}`)} has unescaped characters.`);
  }
  let head = `${method} ${url} HTTP/1.1\r\n`;
  for (const [name, value] of Object.entries(headers)) {
    validateHeaderName(name);
    validateHeaderValue(name, value);
    head += `${name}: ${value}\r\n`;
  }
  if (headers['content-length'] === undefined && (body || !USUALLY_BODILESS.has(method))) {
    head += `content-length: ${body?.length ?? 0}\r\n`;
  }
  const bytes = Buffer.from(`${head}connection: close\r\n\r\n`, 'latin1');
  return body ? Buffer.concat([bytes, body]) : bytes;
}
