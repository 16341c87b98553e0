import type { Channel } from './channel';
import { cancelledIdOf, isRequest, isResponse, type Message, type RequestId } from './messages';

/** Where a request came from, and the id that its client gave it. */
export interface Line {
  channel: Channel;
  id: RequestId;
  /** Whether the client can be asked, for a channel that does not carry the handshake which says so. */
  canAsk?: boolean | undefined;
}

/**
 * A transport that lets one SDK server answer many channels, which saves building a server for each POST.
 * Clients count their requests from the same number, so the server is shown ids of the switchboard's own.
 * It gets nothing but requests and their cancellations, and what it sends goes only to the request's channel.
 */
export class Switchboard {
  onmessage?(message: Message): void;
  onclose?(): void;
  readonly #lines = new Map<RequestId | undefined, Line>();
  #lastId = 0;

  /** Takes the place of connecting a server to the channel. */
  attach(channel: Channel, canAsk?: boolean): void {
    const sharedIds = new Map<RequestId | undefined, number>();
    channel.onmessage = (message) => {
      if (!isRequest(message)) return this.#cancel(sharedIds.get(cancelledIdOf(message)));
      const id = ++this.#lastId;
      sharedIds.set(message.id, id);
      this.#lines.set(id, { channel, id: message.id, canAsk });
      this.onmessage?.({ ...message, id });
    };
    channel.onclose = () => {
      for (const id of sharedIds.values()) this.#cancel(id);
    };
  }

  /** Throws for a request that was cancelled before its handler began, which then must not run. */
  lineOf(sharedId: RequestId): Line {
    const line = this.#lines.get(sharedId);
    if (!line) throw new Error('The request was cancelled.');
    return line;
  }

  start(): Promise<void> {
    return Promise.resolve();
  }

  send(message: Message, options?: { relatedRequestId?: RequestId }): Promise<void> {
    const answers = isResponse(message);
    const line = this.#lines.get(answers ? message.id : options?.relatedRequestId);
    if (!line) return Promise.resolve();
    if (!answers) return line.channel.send(message);
    this.#lines.delete(message.id);
    return line.channel.send({ ...message, id: line.id });
  }

  close(): Promise<void> {
    this.onclose?.();
    return Promise.resolve();
  }

  #cancel(requestId: number | undefined): void {
    if (!this.#lines.delete(requestId)) return;
    this.onmessage?.({ jsonrpc: '2.0', method: 'notifications/cancelled', params: { requestId } });
  }
}
