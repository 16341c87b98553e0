import { EventStream } from '../http/event-stream';
import { jsonReply, type Incoming, type Reply } from '../http/exchange';
import { callerOf } from '../mcp/caller';
import { eras } from '../mcp/eras';
import type { Message } from '../mcp/messages';
import type { ModernHandler } from '../mcp/modern-era';
import type { Service } from '../mcp/service';
import type { Switchboard } from '../mcp/switchboard';
import { postChannel } from './post-channel';

/** The SDK reads no others, and copying a header into a `Request` is slow. */
const PROTOCOL_HEADERS = ['content-type', 'accept', 'mcp-protocol-version', 'mcp-method', 'mcp-name'];

const MISSING_CLIENT_CAPABILITY = -32021;

/**
 * Answers the POSTs of revision 2026-07-28. Its SDK's HTTP handler builds a server, a web request and a web
 * response for each, so plain tool calls go to one shared server instead.
 */
export class ModernPosts {
  #handler: ModernHandler | undefined;
  #switchboard: Promise<Switchboard> | undefined;

  constructor(private readonly service: Service) {}

  answer(incoming: Incoming, body: unknown): Promise<Reply> {
    const isPlain = eras.modern.isPlainCall(body, incoming.caller.headers);
    return isPlain ? this.#call(incoming, body) : this.#handle(incoming, body);
  }

  async close(): Promise<void> {
    await this.#handler?.close();
  }

  async #call(incoming: Incoming, request: Message): Promise<Reply> {
    const switchboard = await (this.#switchboard ??= eras.modern.share(this.service));
    return new Promise((resolve) => {
      const post = { departure: incoming.departure, takesEvents: true, plainReply };
      const channel = postChannel(this.service, post, resolve);
      switchboard.attach(channel);
      channel.deliver(request, callerOf(incoming));
    });
  }

  async #handle(incoming: Incoming, body: unknown): Promise<Reply> {
    const { caller, departure } = incoming;
    const request = new Request('http://localhost/', { method: 'POST', signal: departure.signal });
    for (const name of PROTOCOL_HEADERS) {
      const value = caller.headers[name];
      if (value !== undefined) request.headers.set(name, value);
    }
    this.#handler ??= eras.modern.createHandler(this.service);
    const response = await this.#handler.fetch(request, body, callerOf(incoming));

    const { status } = response;
    const headers = Object.fromEntries(response.headers);
    if (!response.body) return { status, headers };
    if (status >= 400) return { status, headers, body: withoutNullId(await response.text()) };
    return headers['content-type']?.startsWith('text/event-stream')
      ? { ...EventStream.relay(response.body, this.service.backlog).reply, status }
      : { status, headers, body: await response.text() };
  }
}

/** The SDK writes `null` for an id that it could not read, which this revision's schema does not allow. */
function withoutNullId(json: string): string {
  return json.replace(/,"id":null}$/, '}');
}

function plainReply([response]: Message[]): Reply {
  return jsonReply(response?.error?.code === MISSING_CLIENT_CAPABILITY ? 400 : 200, response);
}
