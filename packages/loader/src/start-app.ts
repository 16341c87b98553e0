import { types } from 'node:util';
import { awaitStartup, type Ending } from './await-startup';
import type { AppRun } from './contain/app-run';
import { projectRoot } from './contain/pose-as-app-process';
import { connectionErrorIn } from './contain/watch-connections';
import { explainFailure, explainHang, explainMissingApp } from './explain-failure';
import { findDoubt, type Doubt } from './find-doubt';
import { builderFrom } from './find/build-from-exports';
import { candidateApps, chooseApp, isListening, type ChosenApp } from './find/choose-app';
import { listExports, noteExportedApps } from './find/exported-apps';
import { watchFrameworks } from './find/watch-frameworks';
import type { NestApp } from './find/watch-nest';
import { importSource } from './hooks/import-source';
import { appTime } from './own-work';
import { defineBun } from './substitute/bun-global';
import { bindAsWorker } from './substitute/worker-bindings';

type StartedApp = ChosenApp & { doubt?: Doubt };

/** Runs the entry, and returns its app if that got far enough for the run's purpose. */
export async function startApp(run: AppRun): Promise<StartedApp> {
  const { entry, purpose, timeoutMs } = run.options;
  const deadline = appTime() + timeoutMs;
  const step = (appCode: () => unknown) => {
    run.during('entry', appCode).catch((error: unknown) => run.fail('thrown', error));
    return awaitStartup(run, deadline);
  };

  let ending = await step(async () => {
    defineBun(projectRoot(entry));
    await watchFrameworks(run.options);
    const { exports } = await importSource(entry, { asMain: true });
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
  const neverListened =
    !isListening(run) &&
    (app ? ending === 'idle' && run.connectionError !== undefined : !run.apps.length && run.outages > 0);
  const isStuck =
    ending === 'timeout' || ((ending === 'idle' || !app) && isUnfinished(run) && !isListening(run));
  if (run.failure) throw explainFailure(run, run.failure);
  if (isStuck || neverListened) throw explainHang(run, ending);
  if (!app) throw explainMissingApp(run);
  return app;
}

/** A scan makes do with an app that is held up by a service, as long as it has routes. */
function acceptForScan(run: AppRun, ending: Ending, app: ChosenApp | undefined): StartedApp {
  if (!app?.routeCount) {
    const cause = run.setback?.kind === 'exit' ? run.setback : (run.failure ?? run.setback);
    if (cause) throw explainFailure(run, cause);
    return acceptForRun(run, ending, app);
  }

  const { failure } = run;
  const isHeldUp =
    run.outages > 0 || run.standIns.size > 0 || connectionErrorIn(failure?.error) !== undefined;
  const isOffered = Boolean(app.exportName ?? app.served) && !isUnfinished(run);
  const isComplete = isListening(run) || isOffered;
  if (failure && !isHeldUp && !(isComplete && failure.kind === 'background'))
    throw explainFailure(run, failure);
  if (!failure && ending === 'idle' && !isHeldUp) acceptForRun(run, ending, app);

  const stoppedEarly =
    !isListening(run) && (failure !== undefined || (!isOffered && (isHeldUp || ending !== 'idle')));
  return { ...app, doubt: findDoubt(run, app.framework, stoppedEarly) };
}

const isUnfinished = ({ pending }: AppRun) => pending.entry + pending.creation > 0;
