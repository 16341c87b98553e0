import { randomUUID } from 'node:crypto';
import { ModuleError, type Progress } from '@x/core';
import type { Relay, RelayLink } from '@x/core/internal';
import { firstTry, type Connections } from './connections';
import type { Seal } from './seal';

const PING_MS = 1000;
const ADDRESS = /^([\da-f-]{36})-\d+$/;

/** `id` names one exchange, and `from` is the copy that sent the packet. */
type Packet = { id: string; from: string } & Body;
type Body =
  | { kind: 'ask'; address: string; message: unknown }
  | { kind: 'progress'; progress: Progress }
  | { kind: 'reply'; reply: unknown }
  | { kind: 'ping' | 'cancel' | 'lost' };

type Inbox = Parameters<Relay['listen']>[0];

/** Each copy subscribes to a channel of its own. Publishing stores nothing, so nothing is delivered twice. */
export class RedisRelay implements Relay {
  readonly #self = randomUUID();
  readonly #inboxes = new Map<string, Inbox>();
  readonly #answering = new Map<string, AbortController>();
  readonly #asking = new Map<string, (packet: Body) => void>();
  #subscribed: Promise<unknown> | undefined;
  #inboxCount = 0;

  constructor(
    private readonly connections: Connections,
    private readonly seal: Seal,
    private readonly prefix: string,
  ) {}

  listen(answer: Inbox): ReturnType<Relay['listen']> {
    void this.#subscribe();
    const address = `${this.#self}-${++this.#inboxCount}`;
    this.#inboxes.set(address, answer);
    return { address, close: () => void this.#inboxes.delete(address) };
  }

  async send(address: string, message: unknown, link: Partial<RelayLink> = {}): Promise<unknown> {
    const [, copy] = ADDRESS.exec(address) ?? [];
    if (!copy) return undefined;
    await this.#subscribe();
    link.signal?.throwIfAborted();

    const id = randomUUID();
    let end: (last: Body) => void;
    const ended = new Promise<Body>((resolve) => (end = resolve));
    this.#asking.set(id, (body) =>
      body.kind === 'progress' ? link.reportProgress?.(body.progress) : end(body),
    );
    const cancel = (): void => void this.#tell(copy, id, { kind: 'cancel' });
    let pings: NodeJS.Timeout | undefined;
    link.signal?.addEventListener('abort', cancel);
    try {
      if (!(await this.#publish(copy, id, { kind: 'ask', address, message }))) return undefined;
      // A copy that dies sends no word of it.
      const ping = async () => (await this.#tell(copy, id, { kind: 'ping' })) || end({ kind: 'lost' });
      pings = setInterval(() => void ping(), PING_MS);
      const last = await ended;
      if (last.kind === 'reply') return last.reply;
      throw lostTouch();
    } finally {
      clearInterval(pings);
      link.signal?.removeEventListener('abort', cancel);
      this.#asking.delete(id);
    }
  }

  #subscribe(): Promise<unknown> {
    if (this.#subscribed) return this.#subscribed;
    const redis = this.connections.open();
    redis.on('message', (channel, sealed) => {
      this.#receive(channel, sealed).catch(this.connections.logError);
    });
    const confirmed = redis.subscribe(this.#channelOf(this.#self)).catch(() => undefined);
    return (this.#subscribed = firstTry(redis).then(() => redis.status === 'ready' && confirmed));
  }

  async #receive(channel: string, sealed: string): Promise<void> {
    const packet = this.seal.open(sealed, channel) as Packet;
    const { id, from } = packet;
    if (packet.kind === 'ask') await this.#answer(packet);
    else if (packet.kind === 'cancel') this.#answering.get(id)?.abort();
    else if (packet.kind !== 'ping') this.#asking.get(id)?.(packet);
    else if (!this.#answering.has(id)) await this.#tell(from, id, { kind: 'lost' });
  }

  async #answer({ id, from, address, message }: Packet & { kind: 'ask' }): Promise<void> {
    const cancel = new AbortController();
    const reportProgress = (progress: Progress): void =>
      void this.#tell(from, id, { kind: 'progress', progress });
    this.#answering.set(id, cancel);
    try {
      const reply = await this.#inboxes.get(address)?.(message, { signal: cancel.signal, reportProgress });
      await this.#tell(from, id, { kind: 'reply', reply });
    } finally {
      this.#answering.delete(id);
    }
  }

  /** Says whether the copy is listening. */
  async #publish(copy: string, id: string, body: Body): Promise<boolean> {
    const channel = this.#channelOf(copy);
    const sealed = this.seal.close({ ...body, id, from: this.#self }, channel);
    return (await this.connections.ask((redis) => redis.publish(channel, sealed))) > 0;
  }

  #tell(copy: string, id: string, body: Body): Promise<boolean> {
    return this.#publish(copy, id, body).catch(() => false);
  }

  #channelOf(copy: string): string {
    return `${this.prefix}:relay:${copy}`;
  }
}

function lostTouch(): ModuleError {
  const message =
    'The answer was passed on, but the copy of the server that has the call was lost. It may have run.';
  return new ModuleError('STORE_UNAVAILABLE', message, {
    retryable: false,
    aiGuidance: 'Check whether the call had its effect before you repeat it.',
  });
}
