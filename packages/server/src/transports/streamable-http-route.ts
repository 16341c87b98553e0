import { EventStream } from '../http/event-stream';
import type { Incoming, Reply, Route } from '../http/exchange';
import { readJson } from '../http/read-json';
import { Refusal } from '../http/refusal';
import { claimsModernEra } from '../mcp/messages';
import type { Service } from '../mcp/service';
import type { ToolChanges } from '../mcp/tool-changes';
import { LegacyPosts } from './legacy-posts';
import { ModernPosts } from './modern-posts';

const LIST_CHANGED = { jsonrpc: '2.0', method: 'notifications/tools/list_changed' };

/** The MCP endpoint: Streamable HTTP, for clients of both eras. */
export class StreamableHttpRoute implements Route {
  readonly #legacy: LegacyPosts;
  readonly #modern: ModernPosts;
  readonly #listeners = new Set<EventStream>();

  constructor(private readonly service: Service) {
    this.#legacy = new LegacyPosts(service);
    this.#modern = new ModernPosts(service);
  }

  async answer(incoming: Incoming): Promise<Reply> {
    const { method, caller } = incoming;
    const { changes, limits } = this.service;
    const revision = caller.headers['mcp-protocol-version'];
    if (method === 'POST') {
      const body = await readJson(incoming, limits.maxRequestBytes);
      return (claimsModernEra(body, revision) ? this.#modern : this.#legacy).answer(incoming, body);
    }
    const wantsEvents = method === 'GET' && caller.headers.accept?.includes('text/event-stream');
    if (changes && wantsEvents && !claimsModernEra(undefined, revision)) return this.#listen(changes);
    throw new Refusal(405, 'This is an MCP endpoint. Give its URL to an MCP client, which will POST to it.', {
      allow: changes ? 'GET, POST' : 'POST',
    });
  }

  async close(): Promise<void> {
    for (const stream of this.#listeners) stream.end();
    await this.#modern.close();
  }

  /** An older client hears of changes on a GET that stays open. All hear the same, so it needs no session. */
  #listen(changes: ToolChanges): Reply {
    if (this.#listeners.size >= this.service.limits.maxSessions) {
      throw new Refusal(503, 'Too many clients are listening. The maxSessions option sets the limit.');
    }
    const stream = new EventStream(this.service.backlog, () => {
      unsubscribe();
      this.#listeners.delete(stream);
    });
    const unsubscribe = changes.subscribe(() => stream.send(LIST_CHANGED));
    this.#listeners.add(stream);
    return stream.reply;
  }
}
