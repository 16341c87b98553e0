import { ModuleError } from '@x/core';
import { jsonReply, type Incoming, type Reply } from '../http/exchange';
import { Refusal } from '../http/refusal';
import { callerOf, ownerOf } from '../mcp/caller';
import type { Channel } from '../mcp/channel';
import { showsForms } from '../mcp/elicitation/open-question';
import { eras } from '../mcp/eras';
import { cancelledIdOf, isRequest, isResponse, type Message } from '../mcp/messages';
import type { Service } from '../mcp/service';
import type { Switchboard } from '../mcp/switchboard';
import { postChannel } from './post-channel';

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
  #switchboard: Switchboard | undefined;

  constructor(private readonly service: Service) {}

  async answer(incoming: Incoming, body: unknown): Promise<Reply> {
    const { caller } = incoming;
    const messages = messagesOf(body);
    const initialize = messages.find(isHandshake);
    if (!initialize) assertKnownRevision(caller.headers['mcp-protocol-version']);

    for (const message of messages) if (cancelledIdOf(message) !== undefined) this.#cancel(message, incoming);
    const requests = messages.filter(isRequest);
    const responses = messages.filter(isResponse);
    if (responses.length) await this.#takeAnswers(responses, incoming);
    if (!requests.length) return { status: 202, headers: {} };

    const reply = await this.#run(requests, incoming, Array.isArray(body));
    if (initialize) reply.headers['mcp-session-id'] = sessionIdFor(initialize);
    return reply;
  }

  async #takeAnswers(responses: Message[], incoming: Incoming): Promise<void> {
    const answered = await Promise.all(
      responses.map((response) => this.service.pushedQuestions.answer(response, callerOf(incoming))),
    ).catch(refuseUnrelayed);
    if (answered.includes(false))
      throw new Refusal(400, 'No question to this caller is waiting for this answer.');
  }

  #run(requests: Message[], incoming: Incoming, isBatch: boolean): Promise<Reply> {
    const { service } = this;
    const { caller, departure } = incoming;
    const takesEvents = /text\/event-stream|\*\/\*/.test(caller.headers.accept ?? '*/*');
    const canAsk = takesEvents && !!caller.headers['mcp-session-id']?.endsWith(SHOWS_FORMS);
    const plainReply = (responses: Message[]): Reply => jsonReply(200, isBatch ? responses : responses[0]);
    return new Promise((resolve) => {
      const post = { departure, takesEvents, plainReply, onEnd: () => forget() };
      const channel = postChannel(service, post, resolve);
      const forget = this.#remember(channel, incoming);
      // A server keeps what a handshake tells it of the client, so the shared one never sees any.
      if (requests.some(isHandshake)) eras.legacy.connect(service, channel, canAsk);
      else (this.#switchboard ??= eras.legacy.share(service)).attach(channel, canAsk);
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

function isHandshake({ method }: Message): boolean {
  return method === 'initialize';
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
