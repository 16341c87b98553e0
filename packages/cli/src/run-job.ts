// The entry of the app's process, which the launcher starts.
import { createLogger, ModuleError, type Logger } from '@x/core';
import { AppLoadError, watchOwnWork } from '@x/loader/internal';
import { CliError } from './cli-error';
import type { AppCommand } from './commands/app-command';
import { callCommand } from './commands/call-command';
import { checkCommand } from './commands/check-command';
import { exportCommand } from './commands/export-command';
import { inFlagTerms } from './commands/in-flag-terms';
import { listCommand } from './commands/list-command';
import { scanCommand } from './commands/scan-command';
import { serveCommand } from './commands/serve-command';
import { workerCommand } from './commands/worker-command';
import { dieWithLauncher } from './isolate/die-with-launcher';
import type { Job } from './isolate/job';
import { Launcher } from './isolate/launcher';
import { optimiseLate } from './isolate/optimise-late';
import { ProcessGuard } from './isolate/process-guard';
import { loadApps, showAppOutput } from './load-apps';
import { heldBackLines } from './report/scan-report';
import { reportFailure } from './report-failure';
import { printableLine } from './text/printable';

const COMMANDS: Record<Job['command'], AppCommand> = {
  scan: scanCommand,
  serve: serveCommand,
  export: exportCommand,
  list: listCommand,
  call: callCommand,
  check: checkCommand,
  worker: workerCommand,
};

// The loader replaces `process.exit`, and the app may.
const exit = process.exit.bind(process);

const cleanUps: (() => Promise<void>)[] = [];
const atEnd = (step: () => Promise<void>): void => void cleanUps.unshift(step);

async function cleanUp(): Promise<void> {
  for (const step of cleanUps.splice(0)) await step();
}

async function runJob(launcher: Launcher, logger: Logger): Promise<void> {
  const { job } = launcher;
  const command = COMMANDS[job.command];
  const purpose = typeof command.purpose === 'string' ? command.purpose : command.purpose(job);
  for (const note of job.notes) logger.warn({}, note);
  const guard = new ProcessGuard();
  const { stopRequested } = guard;

  const apps = await loadApps(launcher, purpose);
  guard.surviveRejections(logger);
  // A scan's report has these lines in it.
  if (job.command !== 'scan' || job.settings.output)
    for (const line of heldBackLines(apps)) logger.info({}, printableLine(line));
  const exitCode = await command.run({ ...job, apps, purpose, launcher, logger, stopRequested, atEnd });
  await launcher.finish(exitCode ?? 0);
  await cleanUp();

  // A scan has called nothing, so the apps have nothing to save and are not waited for.
  if (purpose === 'scan') exit();
  for (const app of apps.toReversed()) {
    await app.close().catch((err: unknown) => logger.warn({ err }, `${app.shownEntry} failed to close.`));
  }
  if (!guard.releaseSignal()) exit();
}

const launcher = new Launcher();
optimiseLate(launcher.job);
const logger = createLogger(launcher.job.settings);
dieWithLauncher(launcher.job.launcherPid);
watchOwnWork((task) => {
  launcher.tell({ isOwnWork: task !== undefined });
  launcher.progress.show(task);
});
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

runJob(launcher, logger).catch(async (thrown: unknown) => {
  const error = inFlagTerms(thrown);
  const isExplained = error instanceof AppLoadError || error instanceof ModuleError;
  if (error instanceof AppLoadError) showAppOutput(error.appOutput);
  const exitCode = reportFailure(isExplained ? new CliError(error.message) : error);
  if (isExplained && error.cause) logger.debug({ err: error.cause }, 'The cause in full:');
  await launcher.finish(exitCode);
  await cleanUp();
  exit();
});
