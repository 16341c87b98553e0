import { types } from 'node:util';
import { awaitStartup, type Ending } from './await-startup';
import type { AppRun } from './contain/app-run';
import { projectRoot } from './contain/pose-as-app-process';
import { connectionErrorIn } from './contain/watch-connections';
import { describeFailure, explainFailure, explainHang, explainMissingApp } from './explain-failure';
import { builderFrom } from './find/build-from-exports';
import { candidateApps, chooseApp, isListening, type ChosenApp } from './find/choose-app';
import { listExports, noteExportedApps } from './find/exported-apps';
import { watchFrameworks } from './find/watch-frameworks';
import type { NestApp } from './find/watch-nest';
import { importSource } from './hooks/import-source';
import { defineBun } from './substitute/bun-global';
import { bindAsWorker } from './substitute/worker-bindings';

/** Runs the entry, and returns its app if that got far enough for the run's purpose. */
export async function startApp(run: AppRun): Promise<ChosenApp> {
  const { entry, purpose, timeoutMs } = run.options;
  const deadline = Date.now() + timeoutMs;
  const step = (appCode: () => unknown) => {
    run.during('entry', appCode).catch((error: unknown) => run.fail('thrown', error));
    return awaitStartup(run, deadline);
  };

  let ending = await step(async () => {
    defineBun(projectRoot(entry));
    await watchFrameworks(run.options);
    const { exports } = await importSource(entry, { asMain: true, timeoutMs });
    await takeExports(run, exports);
  });

  const { builder } = run;
  if (builder && ending !== 'failed' && ending !== 'timeout' && candidateApps(run).length === 0) {
    run.builder = undefined;
    ending = await step(async () => takeExports(run, await builder()));
  }

  const chosen = await chooseApp(run);
  const app = purpose === 'scan' ? acceptForScan(run, ending, chosen) : acceptForRun(run, ending, chosen);
  if (purpose === 'run' && app.framework === 'nest' && !isListening(run)) {
    acceptForRun(run, await step(() => (app.app as NestApp).init()), app);
  }
  if (purpose === 'run' && app.framework === 'hono')
    run.warnings.push(...bindAsWorker(app.app, projectRoot(entry)));
  return app;
}

async function takeExports(run: AppRun, exports: unknown): Promise<void> {
  const listed = listExports(exports);
  noteExportedApps(run, listed);
  run.builder = builderFrom(run, listed);
  if (candidateApps(run).some((built) => built.exportName)) return;

  for (const [name, value] of listed) {
    if (!types.isPromise(value)) continue;
    const settled = await value;
    noteExportedApps(run, [[name, settled], ...listExports(settled)]);
  }
}

function acceptForRun(run: AppRun, ending: Ending, app: ChosenApp | undefined): ChosenApp {
  const neverListened = !isListening(run) && ending === 'idle' && run.connectionError !== undefined;
  const isStuck = ending === 'timeout' || (ending === 'idle' && isUnfinished(run) && !isListening(run));
  if (run.failure) throw explainFailure(run, run.failure);
  if (isStuck || neverListened) throw explainHang(run, ending);
  if (!app) throw explainMissingApp(run);
  return app;
}

/** A scan makes do with an app that is held up by a service, as long as it has routes. */
function acceptForScan(run: AppRun, ending: Ending, app: ChosenApp | undefined): ChosenApp {
  const { failure, standIns } = run;
  if (!app?.routeCount) return acceptForRun(run, ending, app);

  const unreachable = connectionErrorIn(failure?.error) ?? run.connectionError;
  const cause = unreachable === undefined ? '' : ` (${unreachable})`;
  const isHeldUp = unreachable !== undefined || standIns.size > 0;
  const isComplete = isListening(run) || (Boolean(app.exportName ?? app.served) && !isUnfinished(run));
  if (standIns.size > 0) {
    run.warnings.push(
      `Scanned without ${[...standIns].join(', ')}, which did not become ready${cause}. The routes are known, ` +
        'but not a prefix, version or route that the app reads from there. Start the service to be sure.',
    );
  }

  const stoppedEarly = !isListening(run) && (isHeldUp || (ending !== 'idle' && !isComplete));
  if (failure) {
    if (!isHeldUp && !(isComplete && failure.kind === 'background')) throw explainFailure(run, failure);
    run.warnings.push(`${describeFailure(run, failure)}\n${routesSoFar(app)}`);
  } else if (stoppedEarly && !(isComplete && standIns.size > 0)) {
    run.warnings.push(`The app did not get as far as listening${cause}. ${routesSoFar(app)}`);
  } else if (ending === 'idle' && !isHeldUp) acceptForRun(run, ending, app);
  return app;
}

const isUnfinished = ({ pending }: AppRun) => pending.entry + pending.creation > 0;

function routesSoFar({ framework }: ChosenApp): string {
  const later = framework === 'nest' ? 'A prefix or versioning that it sets' : 'Any route that it adds';
  return `${later} after that point is missing. Start the services that it needs to be sure.`;
}
