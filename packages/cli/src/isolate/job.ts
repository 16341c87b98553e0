import type { CommandName } from '../arguments/commands';
import type { CallRequest } from '../arguments/split-call';
import type { Settings } from '../settings/settings';

/** What the launcher asks of the app's process. It travels as JSON. */
export interface Job {
  command: Exclude<CommandName, 'config'>;
  /** None, one or several. */
  apps: readonly JobApp[];
  describedApps: readonly DescribedApp[];
  settings: Settings;
  /** Warnings about the settings. */
  notes: readonly string[];
  call?: CallRequest;
  /** Where the command was typed. An app's process moves to the app's folder. */
  folder: string;
  /** What the results will be shown on, which the app's process cannot see. */
  terminal: Terminal;
  /** A person, not a client, is at the other end of stdin. */
  hasKeyboard: boolean;
  /** The width of the terminal that shows progress, if there is one. */
  progressColumns: number | undefined;
  /** Where a sealed app's files go. It is made when first needed, and the launcher removes it. */
  scratchFolder: string;
  launcherPid: number;
}

export interface JobApp {
  /** An absolute path. */
  entry: string;
  /** The entry as messages name it. */
  shownEntry: string;
  /** The job's settings, with what the config file says about this app. */
  settings: Settings;
  /** The other apps of the config file, where this one was named to run alone. */
  leftOut?: readonly JobApp[];
  /** How the app ended or blocked an earlier process. It is not run again. */
  loadFailure?: { problem: string; advice: string };
}

/** An app that is known only from its OpenAPI document or its bindings, and so is not loaded. */
export interface DescribedApp {
  /** That file, as messages name it. */
  name: string;
  settings: Settings;
}

export interface Terminal {
  columns: number | undefined;
  color: boolean;
}

/** What the app's process tells the launcher, one to a line. */
export type Status =
  | { phase: 'loading'; app: number; mayFallBack: boolean }
  | { phase: 'loaded' }
  | { phase: 'serving'; readsInput: boolean }
  | { phase: 'calling'; limitMs: number }
  | { phase: 'done'; exitCode: number };

/** x-scan begins or ends work of its own, which does not count against the app's time. */
export interface OwnWork {
  isOwnWork: boolean;
}

/** What only the launcher can get: all of stdin, or a line from the terminal. It replies with a line of JSON. */
export type Request = { wants: 'stdin' } | { wants: 'line'; prompt: string };

export const JOB_VARIABLE = 'XSCAN_INTERNAL_JOB';

/** Descriptors of the app's process. Each goes one way, since on Windows a read blocks writes to its pipe. */
export const DESCRIPTORS = { input: 3, output: 4, status: 5 } as const;

export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export type StopSignal = (typeof STOP_SIGNALS)[number];
