import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { commonJsLoader } from '../compile/commonjs-loader';
import { entryFormat } from '../compile/entry-format';
import { resolveSource } from '../compile/resolve-source';
import type { LoadOptions } from '../contain/app-run';
import { allowStandIns, type NestInjector } from './nest-stand-ins';
import { isExpress, watchExpress } from './watch-express';
import { watchHono, type HonoClass } from './watch-hono';
import { watchNest, type NestFactory } from './watch-nest';

const HONO_ENTRIES = ['hono', 'hono/tiny', 'hono/quick'];

const watched = new WeakSet<object>();
let watchingRequire = false;

/** Sees to it that the app's own copy of each framework reports the apps that it makes. */
export async function watchFrameworks({ entry, framework }: LoadOptions): Promise<void> {
  watchRequire();

  // What is imported as an ES module does not pass through `require`, so it is loaded ahead of the app.
  const wanted = [
    ...((framework ?? 'hono') === 'hono' ? HONO_ENTRIES : []),
    ...((framework ?? 'nest') === 'nest' && entryFormat(entry) === 'module' ? ['@nestjs/core'] : []),
  ];
  for (const name of wanted) {
    const file = resolveSource(name, entry, 'module');
    if (file !== undefined) watch(await import(pathToFileURL(file).href), name, entry);
  }
}

function watchRequire(): void {
  if (watchingRequire) return;
  watchingRequire = true;
  for (const loaded of Object.values(require.cache)) watch(loaded?.exports);

  const load = commonJsLoader._load;
  commonJsLoader._load = (request, parent, ...rest) => {
    const exports = load.call(commonJsLoader, request, parent, ...rest);
    watch(exports, request, parent?.filename ?? undefined);
    return exports;
  };
}

function watch(exports: unknown, name = '', importer?: string): void {
  if (isExpress(exports)) {
    if (isNew(exports.application)) watchExpress(exports);
  } else if (HONO_ENTRIES.includes(name)) {
    const { Hono } = exports as { Hono: HonoClass };
    if (isNew(Hono)) watchHono(Hono);
  } else if (name === '@nestjs/core' && importer !== undefined) {
    const { NestFactory } = exports as { NestFactory?: NestFactory };
    if (!NestFactory || !isNew(NestFactory)) return;
    watchNest(NestFactory);
    const internals: unknown = createRequire(importer)('@nestjs/core/injector/injector.js');
    allowStandIns((internals as { Injector: { prototype: NestInjector } }).Injector.prototype);
  }
}

function isNew(framework: object): boolean {
  if (watched.has(framework)) return false;
  watched.add(framework);
  return true;
}
