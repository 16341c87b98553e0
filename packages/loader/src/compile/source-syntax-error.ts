/** A file that a compiler could not parse. */
export class SourceSyntaxError extends SyntaxError {
  /** @param position Such as `/app/src/main.ts:3:7`. */
  constructor(
    message: string,
    readonly position: string,
  ) {
    super(message);
  }
}
