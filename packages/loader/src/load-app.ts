import { realpathSync, statSync } from 'node:fs';
import type { AppAdapter, ScanWarning } from '@x/scanner';
import { AppLoadError, WrongEntryError } from './app-load-error';
import { hasStarted } from './await-startup';
import { AppRun, type LoadOptions } from './contain/app-run';
import { AppTimers } from './contain/app-timers';
import { fakeListen } from './contain/fake-listen';
import { poseAsAppProcess } from './contain/pose-as-app-process';
import { trapFailures } from './contain/trap-failures';
import { watchConnections } from './contain/watch-connections';
import { watchOutput } from './contain/watch-output';
import type { Doubt } from './find-doubt';
import type { NestApp } from './find/watch-nest';
import { newerVersionWarnings } from './newer-version-warnings';
import { sealRun } from './seal/seal-run';
import { startApp } from './start-app';

export type { LoadOptions };

export interface LoadedApp {
  adapter: AppAdapter;
  warnings: ScanWarning[];
  doubt?: Doubt;
  /** The last of what the app printed, if that was hidden. */
  appOutput?: string;
  /** What the seal held back, such as `2 files (logs, data.json), 1 timer`. */
  heldBack?: string;
  /** Runs a Nest app's shutdown hooks, and goes back to the earlier working directory. */
  close(): Promise<void>;
}

/**
 * Runs an app's entry in this process, without opening its port, and finds the app.
 * Load one app at a time. For a run, the working directory stays the app's project root until `close()`.
 *
 * @throws AppLoadError if the app throws, exits or hangs, or if the entry has no app.
 * @example
 * const { adapter } = await loadApp({ entry: '/project/src/main.ts', purpose: 'scan', timeoutMs: 30_000 });
 */
export async function loadApp(options: LoadOptions): Promise<LoadedApp> {
  if (!statSync(options.entry, { throwIfNoEntry: false })?.isFile()) {
    throw new WrongEntryError(`There is no file ${options.entry}.`, {
      advice: 'Name the file that exports the app or calls listen.',
    });
  }

  const entry = realpathSync(options.entry);
  const pose = poseAsAppProcess(entry);
  const run = new AppRun({ ...options, entry });
  const releaseTraps = trapFailures(run);
  const timerHook = options.purpose === 'scan' ? AppTimers.watch(() => timersInContext(run)) : undefined;
  const { exitCode } = process;
  watchConnections();
  watchOutput();
  fakeListen();
  const { scratchFolder } = options;
  const seal = scratchFolder === undefined ? undefined : sealRun(run, scratchFolder, () => hasStarted(run));
  const respell = (text: string): string => seal?.files.withRealPaths(text) ?? text;
  const traces = () => ({
    heldBack: seal?.summary() || undefined,
    appOutput: (options.hidesOutput && respell(run.output.tail())) || undefined,
  });

  let running = false;
  try {
    const { adapter, framework, app, doubt } = await startApp(run).finally(() => {
      run.loading = false;
      if (!seal) return timerHook?.disable();
      seal.countTimers(run.timers.stopAll());
      run.enter(() => run.connections.closeAll());
    });
    running = options.purpose === 'run';
    const messages = [...newerVersionWarnings(framework, entry), ...run.warnings];
    return {
      adapter,
      warnings: messages.map((message) => ({ message: respell(message) })),
      doubt,
      ...traces(),
      async close() {
        if (!running) return;
        running = false;
        try {
          if (framework === 'nest') await (app as NestApp).close();
        } finally {
          pose.leaveFolder();
        }
      },
    };
  } catch (error) {
    if (error instanceof AppLoadError) Object.assign(error, { message: respell(error.message), ...traces() });
    throw error;
  } finally {
    process.exitCode = exitCode;
    releaseTraps(running ? 'running' : 'abandoned');
    pose.endLoading();
    if (!running) pose.leaveFolder();
  }
}

const timersInContext = (run: AppRun): AppTimers | undefined =>
  AppRun.current() === run ? run.timers : undefined;
