import type { InFlight } from '../lifecycle/in-flight';
import { INVALID_REQUEST, RpcError } from '../protocol/rpc-error';
import type { Caller } from './caller';
import {
  cancelledIdOf,
  claimsModernEra,
  isRequest,
  isResponse,
  type Message,
  type RequestId,
} from './messages';

interface Wire {
  write(message: object): void;
  /** Called each time that the last open request has been answered or cancelled. */
  onIdle?(): void;
}

/** A transport for either SDK that knows which requests are open, and who made each. */
export class Channel {
  onmessage?(message: Message): void;
  onclose?(): void;
  /** Takes the client's responses, which the SDK never sees. */
  onresponse?(response: Message, caller: Caller): void;
  /** The revision that a handshake on this channel has settled on. */
  revision: string | undefined;
  readonly #open = new Map<RequestId, Caller>();
  #closed = false;

  constructor(
    private readonly inFlight: InFlight,
    private readonly wire: Wire,
  ) {}

  get idle(): boolean {
    return this.#open.size === 0;
  }

  callerOf(id: RequestId): Caller {
    return this.#open.get(id) ?? {};
  }

  /** Hands a client's message to the SDK. */
  deliver(message: Message, caller: Caller = {}): void {
    if (this.#closed) return;
    if (isResponse(message)) return this.onresponse?.(message, caller);
    // A subscription is answered only when it ends, so a shutdown must not wait for it.
    const subscribes = message.method === 'subscriptions/listen' && claimsModernEra(message);
    if (isRequest(message) && !subscribes) {
      if (this.#open.has(message.id)) {
        const clash = new RpcError(INVALID_REQUEST, 'A request with this id is still running.');
        this.wire.write(clash.toResponse(message.id));
        return;
      }
      this.#open.set(message.id, caller);
      this.inFlight.enter();
    }
    this.onmessage?.(message);
    this.#settle(cancelledIdOf(message));
  }

  start(): Promise<void> {
    return Promise.resolve();
  }

  send(message: Message): Promise<void> {
    this.revision ??= (message.result as { protocolVersion?: string } | undefined)?.protocolVersion;
    if (!this.#closed) this.wire.write(message);
    if (isResponse(message)) this.#settle(message.id);
    return Promise.resolve();
  }

  /** The SDK then aborts whatever still runs. */
  close(): Promise<void> {
    if (!this.#closed) {
      this.#closed = true;
      for (const id of this.#open.keys()) this.#settle(id);
      this.onclose?.();
    }
    return Promise.resolve();
  }

  #settle(id: RequestId | undefined): void {
    if (id === undefined || !this.#open.delete(id)) return;
    if (this.idle) this.wire.onIdle?.();
    this.inFlight.leave();
  }
}
