import { EventStream } from '../http/event-stream';
import { pathnameOf, type Incoming, type Reply, type Route } from '../http/exchange';
import { readJson } from '../http/read-json';
import { Refusal } from '../http/refusal';
import { unref } from '../lifecycle/unref';
import { callerOf, ownerOf } from '../mcp/caller';
import { Channel } from '../mcp/channel';
import { eras } from '../mcp/eras';
import type { Service } from '../mcp/service';

interface Session {
  owner: string;
  stream: EventStream;
  channel: Channel;
  expiry?: NodeJS.Timeout;
}

/** The HTTP+SSE transport of 2024: a client holds a GET open for answers, and posts its messages beside it. */
export class SseSessions {
  readonly #sessions = new Map<string, Session>();

  constructor(private readonly service: Service) {}

  /** Its two routes, beneath a path. */
  routes(base: string): [string, Route][] {
    return [
      [`${base}/sse`, { answer: (incoming) => this.#open(incoming), close: () => this.#endAll() }],
      [`${base}/messages`, { answer: (incoming) => this.#receive(incoming) }],
    ];
  }

  #open({ method, target, known }: Incoming): Reply {
    if (method !== 'GET') throw new Refusal(405, 'An SSE session begins with a GET.', { allow: 'GET' });
    if (this.#sessions.size >= this.service.limits.maxSessions) {
      throw new Refusal(503, 'Too many sessions are open. The maxSessions option sets the limit.');
    }
    const id = crypto.randomUUID();
    const stream = new EventStream(this.service.backlog, () => {
      this.#sessions.delete(id);
      clearTimeout(session.expiry);
      void channel.close();
    });
    const channel = new Channel(this.service.inFlight, { write: (message) => stream.send(message) });
    const session: Session = { owner: ownerOf(known), stream, channel };
    eras.legacy.connect(this.service, channel);
    this.#sessions.set(id, session);
    this.#renew(session);
    stream.sendEvent('endpoint', `${pathnameOf(target).replace(/sse$/, 'messages')}?sessionId=${id}`);
    return stream.reply;
  }

  async #receive(incoming: Incoming): Promise<Reply> {
    const { method, target } = incoming;
    if (method !== 'POST') throw new Refusal(405, 'Messages are sent with a POST.', { allow: 'POST' });
    const body = await readJson(incoming, this.service.limits.maxRequestBytes);
    const query = new URLSearchParams(target.slice(pathnameOf(target).length));
    const session = this.#sessions.get(query.get('sessionId') ?? '');
    if (session?.owner !== ownerOf(incoming.known)) {
      throw new Refusal(404, 'The session is unknown or has ended. Connect again.');
    }
    this.#renew(session);
    session.channel.deliver(eras.legacy.toMessage(body), callerOf(incoming));
    return { status: 202, headers: {} };
  }

  #renew(session: Session): void {
    clearTimeout(session.expiry);
    const expire = (): void => (session.channel.idle ? session.stream.end() : this.#renew(session));
    session.expiry = setTimeout(expire, this.service.limits.sessionIdleMs);
    unref(session.expiry);
  }

  #endAll(): void {
    for (const { stream } of this.#sessions.values()) stream.end();
  }
}
