import { EVENT_STREAM_HEADERS } from '../http/event-stream';
import type { Incoming, Reply } from '../http/exchange';
import { callerOf } from '../mcp/caller';
import { eras } from '../mcp/eras';
import type { ModernHandler } from '../mcp/modern-era';
import type { Service } from '../mcp/service';

/** The SDK reads no others, and copying a header into a `Request` is slow. */
const PROTOCOL_HEADERS = ['content-type', 'accept', 'mcp-protocol-version', 'mcp-method', 'mcp-name'];

/** Answers the POSTs of revision 2026-07-28, through its SDK's own HTTP handler. */
export class ModernPosts {
  #handler: ModernHandler | undefined;

  constructor(private readonly service: Service) {}

  async answer(incoming: Incoming, body: unknown): Promise<Reply> {
    const { caller, signal } = incoming;
    const request = new Request('http://localhost/', { method: 'POST', signal });
    for (const name of PROTOCOL_HEADERS) {
      const value = caller.headers[name];
      if (value !== undefined) request.headers.set(name, value);
    }
    this.#handler ??= eras.modern.createHandler(this.service);
    const response = await this.#handler.fetch(request, body, callerOf(incoming));

    const { status } = response;
    const headers = Object.fromEntries(response.headers);
    if (!response.body) return { status, headers };
    return headers['content-type']?.startsWith('text/event-stream')
      ? { status, headers: { ...EVENT_STREAM_HEADERS }, body: response.body }
      : { status, headers, body: await response.text() };
  }

  async close(): Promise<void> {
    await this.#handler?.close();
  }
}
