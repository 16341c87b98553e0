import type { Debugger, InspectorNotification, Session } from 'node:inspector';
import { isAbsolute } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { AppFunction } from '../adapter';
import { ask, withInternals } from './inspector-session';
import { oncePerScan } from './once-per-scan';
import { targetOf } from './target-of';

/** Where a function stands in the script that Node ran, which may be compiled from another file. */
export interface FunctionLocation {
  file: string;
  /** From 0, as in a source map. V8 points at the parameter list; for a class, at its constructor's. */
  line: number;
  column: number;
  /** The script's source map, as a `data:` or `file:` URL. */
  sourceMapUrl?: string;
}

type Script = Pick<Debugger.ScriptParsedEventDataType, 'url' | 'sourceMapURL'>;

const scripts = new Map<string, Script>();
const corrections = new Map<string, (line: number, column: number) => number>();

/** For a file that ran with text put into its lines: how to get from a column back to the one without that text. */
export function correctColumns(file: string, correct: (line: number, column: number) => number): void {
  corrections.set(file, correct);
}

/**
 * Where a live function or class was written. It looks through `bind`, and gives nothing for a native or
 * evaluated function, or where Node denies the inspector.
 *
 * @example
 * locationOf(listTasks); // { file: '/app/dist/tasks.js', line: 11, column: 18, sourceMapUrl: 'file:///…' }
 */
export function locationOf(
  fn: AppFunction | (abstract new (...parameters: never[]) => unknown),
): FunctionLocation | undefined {
  return locate(targetOf(fn as AppFunction).fn);
}

/** Whether a function is an installed package's. It gives nothing for one without a file, such as a built-in. */
export function isPackaged(fn: AppFunction): boolean | undefined {
  const file = locationOf(fn)?.file;
  return file === undefined ? undefined : /[\\/]node_modules[\\/]/.test(file);
}

const locate = oncePerScan((fn) =>
  withInternals(fn, ({ session, read }): FunctionLocation | undefined => {
    const place = read('[[FunctionLocation]]') as Debugger.Location | undefined;
    if (!place) return undefined;
    if (!scripts.has(place.scriptId)) listScripts(session);
    const { url = '', sourceMapURL } = scripts.get(place.scriptId) ?? {};
    const file = url.startsWith('file:') ? fileURLToPath(url) : url;
    if (!isAbsolute(file)) return undefined;
    const sourceMapUrl = sourceMapURL?.startsWith('data:')
      ? sourceMapURL
      : sourceMapURL && URL.parse(sourceMapURL, pathToFileURL(file).href)?.href;
    const { lineNumber: line, columnNumber: column = 0 } = place;
    return {
      file,
      line,
      column: corrections.get(file)?.(line, column) ?? column,
      ...(sourceMapUrl && { sourceMapUrl }),
    };
  }),
);

/** Only the debugger names scripts. It announces all of them as it starts, and is stopped at once. */
function listScripts(session: Session): void {
  const note = ({ params }: InspectorNotification<Debugger.ScriptParsedEventDataType>): void =>
    void scripts.set(params.scriptId, { url: params.url, sourceMapURL: params.sourceMapURL });
  session.on('Debugger.scriptParsed', note);
  try {
    ask(session, 'Debugger.enable', {});
  } finally {
    ask(session, 'Debugger.disable', {});
    session.off('Debugger.scriptParsed', note);
  }
}
