// The entry of the app's process, which the launcher starts.
import { createLogger, ModuleError, type Logger } from '@x/core';
import type { CommandName } from './arguments/commands';
import { CliError } from './cli-error';
import type { AppCommand } from './commands/app-command';
import { exportCommand } from './commands/export-command';
import { scanCommand } from './commands/scan-command';
import { serveCommand } from './commands/serve-command';
import { dieWithLauncher } from './isolate/die-with-launcher';
import { Launcher } from './isolate/launcher';
import { ProcessGuard } from './isolate/process-guard';
import { AppLoadError } from './load/app-load-error';
import { loadApp } from './load/load-app';
import { reportFailure } from './report-failure';

const COMMANDS: Record<CommandName, AppCommand> = {
  scan: scanCommand,
  serve: serveCommand,
  export: exportCommand,
};

// The loader replaces `process.exit`, and the app may.
const exit = process.exit.bind(process);

async function runJob(launcher: Launcher, logger: Logger): Promise<void> {
  const { command, entry, settings } = launcher.job;
  const { purpose, run } = COMMANDS[command];
  const guard = new ProcessGuard();

  const { framework, loadTimeout } = settings;
  launcher.tell({ phase: 'loading' });
  const app = await loadApp({ entry, framework, purpose, timeoutMs: loadTimeout * 1000 });
  launcher.tell({ phase: 'loaded' });
  guard.surviveRejections(logger);
  await run({ ...launcher.job, app, launcher, logger, stopRequested: guard.stopRequested });
  await launcher.finish(0);

  // A scan has called nothing, so the app has nothing to save and is not waited for.
  if (purpose === 'scan') exit();
  await app.close().catch((err: unknown) => logger.warn({ err }, 'The app failed to close.'));
  if (!guard.releaseSignal()) exit();
}

const launcher = new Launcher();
const logger = createLogger(launcher.job.settings.logLevel, launcher.job.settings);
dieWithLauncher(launcher.job.launcherPid);
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

runJob(launcher, logger).catch(async (error: unknown) => {
  const isExplained = error instanceof AppLoadError || error instanceof ModuleError;
  const exitCode = reportFailure(isExplained ? new CliError(error.message) : error);
  if (isExplained && error.cause) logger.debug({ err: error.cause }, 'The cause in full:');
  await launcher.finish(exitCode);
  exit();
});
