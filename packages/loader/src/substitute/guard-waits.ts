import { relative } from 'node:path';
import { correctColumns } from '@x/scanner/internal';
import { version as acornVersion } from 'acorn';
import { digest, digestCode } from '../cache/digest';
import { DiskCache } from '../cache/disk-cache';
import type { ModuleFormat } from '../compile/source-kind';
import { AppRun } from '../contain/app-run';
import { projectRoot } from '../contain/pose-as-app-process';
import { ownWork } from '../own-work';
import { MARKER, markWaits, mayWait, USES, withoutMarks, type Insertion } from './mark-waits';
import { waitsOf, type WaitSite } from './waits';

const cache = new DiskCache('marked', () => [digestCode(__dirname), acornVersion]);
const files = new Map<number, string>();
const sites = new Map<string, WaitSite>();

/** The code of a project's file, made ready for a sealed scan to answer in place of what it waits for. */
export function withGuardedWaits(code: string, file: string, format: ModuleFormat): string {
  if (!AppRun.responsible()?.isSealed) return code;
  if (!files.size) install();
  // By its name, since the order in which ES modules load may differ from run to run.
  const fileId = parseInt(digest(file).slice(0, 8), 16);
  files.set(fileId, file);
  if (!mayWait(code)) return code;
  const marked = cache.remember([code, format, fileId], () => ownWork(() => markWaits(code, format, fileId)));
  if (marked.insertions.length) correctColumns(file, originalColumn.bind(undefined, marked.insertions));
  return marked.code;
}

function install(): void {
  Object.defineProperty(globalThis, MARKER, { value: guard });
  // Handlers are analysed from their text, and some libraries read it too.
  Function.prototype.toString = new Proxy(Reflect.get(Function.prototype, 'toString'), {
    apply: (toString, fn) => withoutMarks(Reflect.apply(toString, fn, [])),
  });
}

const asItIs = (awaited: unknown): unknown => awaited;

function guard(fileId: number, offset: number, uses: string): (awaited: unknown) => unknown {
  const run = AppRun.responsible();
  if (!run?.isSealed || !run.loading) return asItIs;
  const key = `${fileId} ${offset} ${uses}`;
  const site =
    sites.get(key) ?? describeSite(relative(projectRoot(run.options.entry), files.get(fileId) ?? ''), uses);
  sites.set(key, site);

  const waitFor = waitsOf(run).begin(site);
  return (awaited) => {
    const members = Object(awaited) as Partial<Promise<unknown>>;
    if (typeof members.then !== 'function') return awaited;
    // The chain goes on from a plain promise, which will not do for a builder with a `then`, or for Bluebird.
    const needsOwnKind =
      uses.includes(USES.isThen) && (typeof members.catch !== 'function' || 'tap' in members);
    return needsOwnKind ? awaited : waitFor(awaited as PromiseLike<unknown>);
  };
}

function describeSite(file: string, uses: string): WaitSite {
  return {
    usedIn: uses.includes(USES.isUsed) ? file : undefined,
    hasFallback: uses.includes(USES.hasFallback),
    takesItems: uses.includes(USES.takesItems),
  };
}

function originalColumn(insertions: readonly Insertion[], line: number, column: number): number {
  return insertions.reduce(
    (found, each) => (each.line === line && each.column < found ? found - each.text.length : found),
    column,
  );
}
