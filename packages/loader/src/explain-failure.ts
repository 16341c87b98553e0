import { join } from 'node:path';
import { inspect, types } from 'node:util';
import { AppLoadError } from './app-load-error';
import type { AppRun, Failure } from './contain/app-run';
import { readEnvFile } from './contain/load-env-file';
import { projectRoot } from './contain/pose-as-app-process';
import { positionInProject } from './contain/position-in-project';
import { syntaxErrorPosition } from './contain/syntax-error-position';
import { connectionErrorIn } from './contain/watch-connections';
import { isUnbuiltAddon } from './substitute/unbuilt-addon';

const MAX_LINES = 12;
const MISSING_MODULE = /Cannot find (?:module|package) '([^']+)'/;
const NEEDS_NEWER_NODE = /module 'node:[\w/]+' does not provide an export|No such built-in module/;
const ABOUT_A_VARIABLE = /\b[A-Z][A-Z\d]*(_[A-Z\d]+)+\b|\b(env|environment|config|configuration)\b/;
const START_THE_SERVICE =
  'Start the service that it connects to, or correct its address in the environment or .env.';

/** What went wrong, in the app's own words where it left any. */
export function describeFailure(run: AppRun, { kind, error }: Failure): string {
  if (kind !== 'exit') return `The app failed while loading: ${summarise(error)}`;
  const reason = run.lastComplaint ?? run.connectionError;
  return `The app called ${(error as Error).message} while loading${reason ? `: ${shorten(reason)}` : '.'}`;
}

export function explainFailure(run: AppRun, failure: Failure): AppLoadError {
  const {
    code,
    position,
    stack = '',
    message = '',
  } = Object(failure.error) as Record<string, string | undefined>;
  if (code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return explainHang(run, 'timeout');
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
export function explainHang({ options, connectionError }: AppRun, ending: string): AppLoadError {
  const problem =
    ending === 'timeout'
      ? `The app did not finish loading within ${options.timeoutMs / 1000} s.`
      : 'The app never finished loading.';
  if (connectionError !== undefined) {
    return new AppLoadError(`${problem} It could not connect: ${connectionError}`, {
      advice:
        START_THE_SERVICE +
        (ending === 'timeout' ? ' If it is only slow, raise --load-timeout <seconds>.' : ''),
    });
  }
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

function adviceFor(run: AppRun, { kind, error }: Failure): string {
  const root = projectRoot(run.options.entry);
  const text = kind === 'exit' ? (run.lastComplaint ?? '') : summarise(error);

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
  if (connectionErrorIn(error) ?? (kind === 'exit' && run.connectionError)) return START_THE_SERVICE;

  const unset = unsetExampleVariables(root);
  if (kind === 'exit' || unset || ABOUT_A_VARIABLE.test(text)) {
    return `If a variable is missing, set it in the environment or in ${join(root, '.env')}.${unset}`;
  }
  return 'Check that the app starts by itself, or name an entry that exports the app without starting it.';
}

function unsetExampleVariables(root: string): string {
  for (const example of ['.env.example', '.env.sample', '.env.template']) {
    const unset = Object.keys(readEnvFile(join(root, example))).filter((name) => !(name in process.env));
    if (unset.length > 0) return ` Of those in ${example}, these are not set: ${unset.join(', ')}.`;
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
