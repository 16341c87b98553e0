export interface AppLoadErrorDetails {
  /** Where in the app's code it arose, such as `/app/src/db.ts:4:9`. */
  position?: string;
  /** What to try. */
  advice: string;
  /** The app's own error. */
  cause?: unknown;
}

/** An app could not be loaded. The message is complete, and meant to be printed without a stack. */
export class AppLoadError extends Error {
  override readonly name = 'AppLoadError';
  /** The last of what the app printed, if that was hidden. */
  appOutput: string | undefined;
  /** What the seal had held back by then. */
  heldBack: string | undefined;

  constructor(problem: string, { position, advice, cause }: AppLoadErrorDetails) {
    super([problem, ...(position === undefined ? [] : [`  at ${position}`]), advice].join('\n'), { cause });
  }
}

/** The entry or the choice of app is wrong, so the source would be no better guide than the run. */
export class WrongEntryError extends AppLoadError {}
