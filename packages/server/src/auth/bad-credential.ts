/** A credential was shown, and is no good. The message goes to the caller, so it never quotes the credential. */
export class BadCredential extends Error {
  /** `advice` is for the server's log, where the fault may lie in its options. */
  constructor(
    message: string,
    readonly advice?: string,
  ) {
    super(message);
  }
}
