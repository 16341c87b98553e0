import { realpathSync, statSync } from 'node:fs';
import type { AppAdapter, ScanWarning } from '@x/scanner';
import { AppLoadError } from './app-load-error';
import { AppRun, type LoadOptions } from './contain/app-run';
import { fakeListen } from './contain/fake-listen';
import { poseAsAppProcess } from './contain/pose-as-app-process';
import { trapFailures } from './contain/trap-failures';
import { watchConnections } from './contain/watch-connections';
import type { NestApp } from './find/watch-nest';
import { newerVersionWarnings } from './newer-version-warnings';
import { startApp } from './start-app';

export type { LoadOptions };

export interface LoadedApp {
  adapter: AppAdapter;
  warnings: ScanWarning[];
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
    throw new AppLoadError(`There is no file ${options.entry}.`, {
      advice: 'Name the file that exports the app or calls listen.',
    });
  }

  const run = new AppRun({ ...options, entry: realpathSync(options.entry) });
  const pose = poseAsAppProcess(run.options.entry);
  const releaseTraps = trapFailures(run);
  const stopWatching = watchConnections(run);
  const { exitCode } = process;
  fakeListen();

  let running = false;
  try {
    const { adapter, framework, app } = await startApp(run);
    running = options.purpose === 'run';
    return {
      adapter,
      warnings: [...newerVersionWarnings(framework, run.options.entry), ...run.warnings].map((message) => ({
        message,
      })),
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
  } finally {
    run.loading = false;
    process.exitCode = exitCode;
    stopWatching();
    releaseTraps(running ? 'running' : 'abandoned');
    pose.endLoading();
    if (!running) pose.leaveFolder();
  }
}
