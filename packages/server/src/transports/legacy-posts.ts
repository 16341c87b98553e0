import { ModuleError } from '@x/core';
import { EventStream } from '../http/event-stream';
import { jsonReply, type Incoming, type Reply } from '../http/exchange';
import { Refusal } from '../http/refusal';
import { callerOf, ownerOf } from '../mcp/caller';
import { Channel } from '../mcp/channel';
import { showsForms } from '../mcp/elicitation/open-question';
import { eras } from '../mcp/eras';
import { cancelledIdOf, isRequest, isResponse, type Message } from '../mcp/messages';
import type { Service } from '../mcp/service';

const MAX_BATCH = 100;
const SHOWS_FORMS = '.forms';

/**
 * Answers the POSTs of older clients, each by itself, so that any copy of the server can take any of them.
 *
 * A cancellation comes on a POST of its own and names only a request id, which every client counts from
 * zero. So `initialize` hands out a random `Mcp-Session-Id`, which is stored nowhere and never expires.
 * Clients repeat it on each request, and it tells their calls apart. Its ending records whether the client
 * can put a question to its user. That needs no signature, being the client's own claim in the first place.
 */
export class LegacyPosts {
  readonly #channelsByClient = new Map<string, Set<Channel>>();

  constructor(private readonly service: Service) {}

  async answer(incoming: Incoming, body: unknown): Promise<Reply> {
    const { caller } = incoming;
    const messages = messagesOf(body);
    const initialize = messages.find(({ method }) => method === 'initialize');
    if (!initialize) assertKnownRevision(caller.headers['mcp-protocol-version']);

    for (const message of messages) if (cancelledIdOf(message) !== undefined) this.#cancel(message, incoming);
    const requests = messages.filter(isRequest);
    const answered = await Promise.all(
      messages
        .filter(isResponse)
        .map((response) => this.service.pushedQuestions.answer(response, callerOf(incoming))),
    ).catch(refuseUnrelayed);
    if (answered.includes(false))
      throw new Refusal(400, 'No question to this caller is waiting for this answer.');
    if (!requests.length) return { status: 202, headers: {} };

    const reply = await this.#run(requests, incoming, Array.isArray(body));
    if (initialize) reply.headers['mcp-session-id'] = sessionIdFor(initialize);
    return reply;
  }

  /** Replies with plain JSON, unless something such as progress has to be sent before the result. */
  #run(requests: Message[], incoming: Incoming, isBatch: boolean): Promise<Reply> {
    const { caller, signal } = incoming;
    signal.throwIfAborted();
    const takesEvents = /text\/event-stream|\*\/\*/.test(caller.headers.accept ?? '*/*');
    const canAsk = takesEvents && !!caller.headers['mcp-session-id']?.endsWith(SHOWS_FORMS);
    return new Promise((resolve) => {
      const responses: object[] = [];
      let stream: EventStream | undefined;
      const close = (): void => void channel.close();
      const startStream = (): EventStream => {
        const started = new EventStream(close);
        for (const response of responses) started.send(response);
        resolve(started.reply);
        return started;
      };
      const channel = new Channel(this.service.inFlight, {
        write(message) {
          if (!stream && !('method' in message)) responses.push(message);
          else if (takesEvents) (stream ??= startStream()).send(message);
        },
        onIdle() {
          // A cancelled request gets no response, which only a stream can express.
          if (stream || !responses.length) (stream ??= startStream()).end();
          else resolve(jsonReply(200, isBatch ? responses : responses[0]));
          forget();
          close();
        },
      });
      const forget = this.#remember(channel, incoming);
      eras.legacy.connect(this.service, channel, canAsk);
      signal.addEventListener('abort', close);
      for (const request of requests) channel.deliver(request, callerOf(incoming));
    });
  }

  #remember(channel: Channel, incoming: Incoming): () => void {
    const client = clientOf(incoming);
    if (!client) return () => undefined;
    const channels = this.#channelsByClient.get(client) ?? new Set();
    this.#channelsByClient.set(client, channels.add(channel));
    return () => {
      if (channels.delete(channel) && !channels.size) this.#channelsByClient.delete(client);
    };
  }

  #cancel(cancellation: Message, incoming: Incoming): void {
    for (const channel of this.#channelsByClient.get(clientOf(incoming)) ?? []) channel.deliver(cancellation);
  }
}

function refuseUnrelayed(error: unknown): never {
  throw error instanceof ModuleError ? new Refusal(503, error.message, { 'retry-after': '1' }) : error;
}

function sessionIdFor(initialize: Message): string {
  return crypto.randomUUID() + (showsForms(initialize.params?.capabilities) ? SHOWS_FORMS : '');
}

/** An identity, and a secret that only this client knows. With neither it can cancel only by closing its connection. */
function clientOf({ caller: { headers }, known }: Incoming): string {
  return ownerOf(known) + (headers['mcp-session-id'] ?? headers.authorization ?? '');
}

function messagesOf(body: unknown): Message[] {
  const values: unknown[] = Array.isArray(body) && body.length ? body : [body];
  if (values.length > MAX_BATCH) throw new Refusal(400, `A batch may hold at most ${MAX_BATCH} messages.`);
  return values.map(eras.legacy.toMessage);
}

function assertKnownRevision(revision: string | undefined): void {
  const { revisions } = eras.legacy;
  if (revision === undefined || revisions.includes(revision)) return;
  throw new Refusal(400, `The protocol version ${revision} is not one of ${revisions.join(', ')}.`);
}
