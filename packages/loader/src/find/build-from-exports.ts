import { createRequire } from 'node:module';
import { resolveSource } from '../compile/resolve-source';
import type { AppRun } from '../contain/app-run';
import type { Export } from './exported-apps';
import type { NestFactory } from './watch-nest';

const FACTORY_NAME =
  /^(default|bootstrap|main|build|start|(create|build|make|get|init|initialize|setup|start)\w*(App|Application|Server|Api))$/;

interface Express {
  (): { use(...handlers: unknown[]): unknown };
  json(): unknown;
  urlencoded(options: object): unknown;
}

/** The way to get an app from an entry that made none but exports a Nest module, a factory or a Router. */
export function builderFrom(run: AppRun, exports: Export[]): (() => unknown) | undefined {
  const functions = exports.filter((each): each is [string, () => unknown] => typeof each[1] === 'function');

  const modules = functions.filter(([, value]) => isNestModule(value));
  const root = modules.find(([, value]) => value.name === 'AppModule') ?? modules[0];
  if (root) return () => createNestApp(run, root[1]);

  const router = functions.find(([, value]) => 'stack' in value && 'route' in value);
  const factory = functions.find(([name, value]) => FACTORY_NAME.test(name) && isFactory(value));
  if (factory) return () => factory[1]();
  return router && (() => mountRouter(run, router[1]));
}

/** Not a class, nor a request handler or middleware, which take two parameters or more. */
function isFactory(value: () => unknown): boolean {
  return value.length < 2 && !Function.prototype.toString.call(value).startsWith('class');
}

function isNestModule(value: object): boolean {
  const { getOwnMetadataKeys } = Reflect as { getOwnMetadataKeys?: (target: object) => unknown[] };
  return getOwnMetadataKeys?.(value).some((key) => key === 'imports' || key === 'controllers') ?? false;
}

function createNestApp(run: AppRun, module: unknown): Promise<unknown> {
  const { entry } = run.options;
  const load = createRequire(entry);
  const { NestFactory } = load('@nestjs/core') as { NestFactory: NestFactory };
  run.warnings.push(
    'The entry is a Nest module, so the prefix, versioning and global pipes of main.ts are not applied. ' +
      'Name main.ts as the entry to include them.',
  );
  if (resolveSource('@nestjs/platform-express', entry, 'commonjs')) return NestFactory.create(module);
  const { FastifyAdapter } = load('@nestjs/platform-fastify') as { FastifyAdapter: new () => object };
  return NestFactory.create(module, new FastifyAdapter());
}

function mountRouter(run: AppRun, router: unknown): unknown {
  const express = createRequire(run.options.entry)('express') as Express;
  run.warnings.push(
    'The entry exports a Router, which was mounted at / behind JSON and form parsers. ' +
      "Name the file that makes the app as the entry to get the app's own paths and middleware.",
  );
  return express().use(express.json(), express.urlencoded({ extended: true }), router);
}
