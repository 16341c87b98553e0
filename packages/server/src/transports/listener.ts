/** A transport that is taking calls. */
export interface Listener {
  readonly url?: string;
  /** Resolves where the transport ends from the other side. */
  readonly ended?: Promise<void>;
  /** Lets running calls finish, then lets go of the port or the streams. */
  close(): Promise<void>;
}
