import type { Relay, RelayLink } from '@x/core/internal';

const MARK = '@';

/**
 * Takes an answer to the copy of the server that asked its question. A ticket ends in the address of that copy,
 * which alone spends it, so it is spent once however many copies are shown it.
 */
export class OtherCopies<Answer, Reply> {
  readonly #inbox: ReturnType<Relay['listen']> | undefined;

  constructor(
    private readonly relay: Relay | undefined,
    take: (answer: Answer, link: RelayLink) => Promise<Reply>,
  ) {
    this.#inbox = relay?.listen((answer, link) => take(answer as Answer, link));
  }

  /** What this copy's tickets end in. */
  get ticketSuffix(): string {
    return this.#inbox ? MARK + this.#inbox.address : '';
  }

  issued(ticket: string): boolean {
    return ticket.includes(MARK) && !ticket.endsWith(this.ticketSuffix);
  }

  /** Gives nothing where the ticket's copy has gone. */
  async send(ticket: string, answer: Answer, link?: Partial<RelayLink>): Promise<Reply | undefined> {
    const address = ticket.slice(ticket.lastIndexOf(MARK) + 1);
    return (await this.relay?.send(address, answer, link)) as Reply | undefined;
  }

  close(): void {
    this.#inbox?.close();
  }
}
