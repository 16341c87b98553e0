import { join } from 'node:path';
import { inspect, types } from 'node:util';
import { AppLoadError } from './app-load-error';
import { packageOfFile } from './compile/source-kind';
import { HELD_BACK, type AppRun, type Failure } from './contain/app-run';
import { readEnvFile } from './contain/load-env-file';
import { projectRoot } from './contain/pose-as-app-process';
import { positionInProject } from './contain/position-in-project';
import { syntaxErrorPosition } from './contain/syntax-error-position';
import { connectionErrorIn } from './contain/watch-connections';
import { isUnbuiltAddon } from './substitute/unbuilt-addon';

const MAX_LINES = 12;
const MAX_NAMES = 3;
const MISSING_MODULE = /Cannot find (?:module|package) '([^']+)'/;
const MISSING_FILE = /ENOENT: no such file or directory, \w+ '([^']+)'/;
/** The top frame of a stack, if that is the body of a CommonJS file. */
const LOADING_FRAME = /^(?:(?! {4}at ).*\n)+ {4}at Object\.<anonymous> \((.*)\)/;
const ENV_EXAMPLES = ['.env.example', '.example.env', '.env.sample', '.env.template'];
const NEEDS_NEWER_NODE = /module 'node:[\w/]+' does not provide an export|No such built-in module/;
const ABOUT_A_VARIABLE =
  /\b[A-Z][A-Z\d]*(_[A-Z\d]+)+\b|\b([Ee]nv|[Ee]nvironment|[Cc]onfig|[Cc]onfiguration)\b/;
const LIFT_THE_SEAL = 'To let start-up do what the seal holds back, writes included, add --live.';
const START_THE_SERVICE =
  'Start the service that it connects to, or correct its address in the environment or .env.';

/** What went wrong, in the app's own words where it left any. */
export function describeFailure(run: AppRun, failure: Failure): string {
  const words = summariseFailure(failure);
  if (failure.kind !== 'exit') return `The app failed while loading: ${words}`;
  const reason = words || run.connectionError;
  return `The app called ${(failure.error as Error).message} while loading${reason ? `: ${reason}` : '.'}`;
}

/** The error, or what the app printed before it exited. */
export function summariseFailure({ kind, error }: Failure): string {
  return kind === 'exit' ? shorten((error as { reason?: string }).reason ?? '') : summarise(error);
}

export function listSome(names: ReadonlySet<string>): string {
  return [...names].slice(0, MAX_NAMES).join(', ') + (names.size > MAX_NAMES ? ' and more' : '');
}

export function causeOfOutage({ connectionError, withheld }: AppRun): string {
  const cause = connectionError ?? (withheld.size ? `it lacked ${listSome(withheld)}` : undefined);
  return cause === undefined ? '' : ` (${cause})`;
}

/** What would let start-up run its whole course. */
export function remedy({ isServiceDown, connectionError, withheld }: AppRun): string {
  if (isServiceDown) return START_THE_SERVICE;
  const remedies = [...withheld].map((what) => {
    if (what.includes('native code')) return 'Build the native code with npm rebuild.';
    return what.includes('Prisma') ? 'Run npx prisma generate.' : LIFT_THE_SEAL;
  });
  return (
    [...new Set(remedies)].join(' ') || (connectionError ? LIFT_THE_SEAL : 'Check what the app waits for.')
  );
}

export function explainFailure(run: AppRun, failure: Failure): AppLoadError {
  const { position, stack = '', message = '' } = Object(failure.error) as Record<string, string | undefined>;
  return new AppLoadError(describeFailure(run, failure), {
    position:
      position ??
      positionInProject(stack) ??
      /imported from (.+)/.exec(message)?.[1] ??
      (isSyntaxError(failure.error) ? syntaxErrorPosition(failure.error) : undefined),
    advice: adviceFor(run, failure),
    cause: failure.error,
  });
}

/** For an app that ran out of time, or that has nothing left to do yet never finished starting. */
export function explainHang(run: AppRun, ending: string): AppLoadError {
  const { options, connectionError } = run;
  const problem =
    ending === 'timeout'
      ? `The app did not finish loading within ${options.timeoutMs / 1000} s.`
      : 'The app never finished loading.';
  if (connectionError !== undefined) {
    return new AppLoadError(`${problem} It could not connect: ${connectionError}`, {
      advice:
        remedy(run) + (ending === 'timeout' ? ' If it is only slow, raise --load-timeout <seconds>.' : ''),
    });
  }
  if (run.withheld.size)
    return new AppLoadError(`${problem} It lacked ${listSome(run.withheld)}.`, { advice: remedy(run) });
  const more = ending === 'timeout' ? 'allow more time with --load-timeout <seconds>, ' : '';
  return new AppLoadError(problem, {
    advice: `Check what it waits for, ${more}or name an entry that exports the app without starting it.`,
  });
}

export function explainMissingApp({ options, apps }: AppRun): AppLoadError {
  const other = apps.find((built) => built.framework !== options.framework)?.framework;
  return new AppLoadError(
    `Found no ${options.framework ?? 'Express, Nest or Hono'} app in ${options.entry}.`,
    {
      advice: other
        ? `It makes an app with ${other}: try --framework ${other}.`
        : 'Name the file that exports the app or calls listen.',
    },
  );
}

function adviceFor(run: AppRun, failure: Failure): string {
  const { error } = failure;
  const root = projectRoot(run.options.entry);
  const text = summariseFailure(failure);

  if (/prisma generate|Prisma client/.test(text)) return `Run npx prisma generate in ${root}.`;
  if (isUnbuiltAddon(text))
    return `A package's native code is not built for this Node: run npm rebuild in ${root}.`;
  if (text.includes('does not exist on Node'))
    return 'A scan works without it. To call routes, add mountMcp(app) and start the app on its own runtime.';
  if (NEEDS_NEWER_NODE.test(text))
    return `It needs a newer Node than ${process.version}: run x-scan with the one that runs the app.`;
  if (text.includes('does not provide an export'))
    return 'Check the name, and the installed version of what it is imported from.';
  const missing = MISSING_MODULE.exec(text)?.[1];
  if (missing !== undefined) {
    return /^(@[\w.-]+\/)?\w/.test(missing)
      ? `Install the app's dependencies: run npm install in ${root}. If "${missing}" is an alias, add it to "paths" in tsconfig.json.`
      : 'Check the path and any alias in tsconfig.json. If the file is generated, run the step that writes it.';
  }
  if (isSyntaxError(error)) return 'Correct the syntax there, and check that the app starts by itself.';
  if (text.includes(HELD_BACK)) return remedy(run);
  if (connectionErrorIn(error) ?? connectionErrorIn(text)) return START_THE_SERVICE;
  const absent = MISSING_FILE.exec(text)?.[1];
  if (absent !== undefined) return `Create ${absent} or its folder, or run the step that does.`;

  const loading = packageOfFile(LOADING_FRAME.exec((Object(error) as Partial<Error>).stack ?? '')?.[1] ?? '');
  if (loading !== undefined && error instanceof TypeError)
    return `The package ${loading} failed as it loaded. Check that it supports Node ${process.version}.`;

  // A variable that is not set often shows only as a TypeError, or as an exit with no reason.
  const unset = describeUnset(root, text);
  const mayBeUnset = unset !== '' && run.outages === 0 && (text === '' || text.includes('undefined'));
  if (mayBeUnset || ABOUT_A_VARIABLE.test(text)) {
    return `If a variable is missing, set it in the environment or in ${join(root, '.env')}.${unset}`;
  }
  if (run.outages > 0) {
    const given = run.standIns.size ? ` for ${listSome(run.standIns)}` : '';
    return `The cause may be a stand-in of x-scan's${given}${causeOfOutage(run)}. ${remedy(run)}`;
  }
  return 'Check that the app starts by itself, or name an entry that exports the app without starting it.';
}

function describeUnset(root: string, text: string): string {
  for (const example of ENV_EXAMPLES) {
    const unset = Object.keys(readEnvFile(join(root, example))).filter((name) => !(name in process.env));
    const named = unset.filter((name) => text.includes(name));
    const list = (named.length ? named : unset).join(', ');
    if (list) return ` Of those in ${example}, these are not set: ${list}.`;
  }
  return '';
}

/** `JSON.parse` throws the same class, often for a variable that is not set. */
function isSyntaxError(error: unknown): error is Error {
  return types.isNativeError(error) && error.name === 'SyntaxError' && !error.message.includes('JSON');
}

function summarise(error: unknown): string {
  if (!(error instanceof Error || types.isNativeError(error))) {
    return shorten(typeof error === 'string' ? error : inspect(error));
  }
  const message = error.message.replace(/\nRequire stack:[^]*/, '') || (connectionErrorIn(error) ?? '');
  return shorten(error.name === 'Error' ? message : `${error.name}: ${message}`);
}

function shorten(text: string): string {
  const lines = text.trim().split('\n');
  return [...lines.slice(0, MAX_LINES), ...(lines.length > MAX_LINES ? ['…'] : [])].join('\n');
}
