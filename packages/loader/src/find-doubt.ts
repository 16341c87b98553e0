import { HELD_BACK, type AppRun, type Failure } from './contain/app-run';
import { positionInProject } from './contain/position-in-project';
import { connectionErrorIn } from './contain/watch-connections';
import { causeOfOutage, describeFailure, listSome, remedy, summariseFailure } from './explain-failure';
import type { Framework } from './frameworks';

/** Why a scan may have found less than the whole app. */
export interface Doubt {
  reason: string;
  /** The app never got as far as listening, so what was found may be only a part, such as a sub-app. */
  stoppedEarly: boolean;
}

/** Looks back on a start that gave routes, and warns of all that may have cost it some. */
export function findDoubt(run: AppRun, framework: Framework, stoppedEarly: boolean): Doubt | undefined {
  const { failure, setback } = run;
  const reasons = [
    describeStandIns(run),
    failure ? describeFailure(run, failure) : setback && describeSetback(run, setback),
    stoppedEarly && !failure && `The app did not get as far as listening${causeOfOutage(run)}.`,
    (stoppedEarly || failure) && describeLoss(framework),
  ].filter((reason) => typeof reason === 'string');

  if (reasons.length) {
    const reason = [...reasons, remedy(run)].join('\n');
    run.warnings.push(reason);
    return { reason, stoppedEarly };
  }
  // Steps whose results nobody used are no cause for a warning, but they explain a route that is missing.
  const wasTroubled = run.hasSkippedStep || run.connectionError !== undefined;
  const reason = `Start-up went on without something${causeOfOutage(run)}. ${remedy(run)}`;
  return wasTroubled ? { reason, stoppedEarly } : undefined;
}

function describeStandIns(run: AppRun): string | undefined {
  const { standIns, filesWithStandIns } = run;
  if (!standIns.size && !filesWithStandIns.size) return undefined;
  const missing = standIns.size
    ? `${listSome(standIns)}, which did not become ready`
    : `a result that start-up waits for in ${listSome(filesWithStandIns)}`;
  return `Scanned without ${missing}${causeOfOutage(run)}. A prefix, version, route or input that the app reads from there is not known.`;
}

/** A refusal by the seal is no news, nor is a failed connection once the stand-ins have been named. */
function describeSetback(run: AppRun, setback: Failure): string | undefined {
  const { kind, error } = setback;
  const hasStandIns = run.standIns.size + run.filesWithStandIns.size > 0;
  if ((hasStandIns || !run.isServiceDown) && connectionErrorIn(error) !== undefined) return undefined;
  const words = summariseFailure(setback);
  if (kind !== 'exit' && words.includes(HELD_BACK)) return undefined;
  const position = positionInProject((Object(error) as Partial<Error>).stack ?? '');
  const what =
    (kind === 'exit' ? (error as Error).message : 'an error') + (position ? ` at ${position}` : '');
  const cause = hasStandIns ? "x-scan's stand-ins" : `what the app was without${causeOfOutage(run)}`;
  return `Start-up went on past ${what}, which may come of ${cause}${words ? `: ${words}` : '.'}`;
}

function describeLoss(framework: Framework): string {
  const later = framework === 'nest' ? 'A prefix or versioning that it sets' : 'Any route that it adds';
  return `${later} after that point is missing, and so is any input from a schema that it loads then.`;
}
