import type { Logger } from '@x/core';
import type { AppAdapter, ScanWarning } from '@x/scanner';
import type { Job } from '../isolate/job';
import type { Launcher } from '../isolate/launcher';

/** A command that works on a loaded app, in the app's process. */
export interface AppCommand {
  /** Whether the app is only looked at, or has to answer calls. */
  purpose: 'scan' | 'run';
  run: (context: CommandContext) => void | Promise<void>;
}

export interface CommandContext extends Job {
  app: { adapter: AppAdapter; warnings: readonly ScanWarning[] };
  /** Results go to its `output`. This process's own stdout belongs to the app. */
  launcher: Launcher;
  logger: Logger;
  stopRequested: Promise<unknown>;
}
