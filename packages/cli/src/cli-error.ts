/** A failure that its message explains in full, so no stack is shown. */
export class CliError extends Error {
  readonly exitCode: number = 1;
}

/** The command was typed wrongly, or needs to be told more. */
export class UsageError extends CliError {
  override readonly exitCode = 2;
}
