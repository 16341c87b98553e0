import { parsePath, type PathSyntax, type Route } from '@x/scanner';
import ts from 'typescript';
import { isStatic, lineageOf } from '../../evaluation/calls';
import { decoratorsOf } from '../../evaluation/decorators';
import type { Evaluation } from '../../evaluation/evaluation';
import { dig } from '../../evaluation/members';
import {
  Choice,
  ClassValue,
  Closure,
  flatten,
  likely,
  ObjectValue,
  Opaque,
  optionsOf,
  textOf,
  type Value,
} from '../../evaluation/values';
import type { FoundRoute, SourceRoute } from '../framework';
import { readMarker } from '../marker';
import { handlerCode, LOST } from '../router';
import { describeHandler, type Handler } from './describe-handler';
import { listedIn, type NestModule } from './modules';
import type { NestApp } from './nest-app';

const METHOD = /^(Get|Post|Put|Patch|Delete|All|Options|Head|Search|Sse)$/;
const ON_METHOD = new RegExp(`${METHOD.source}|^(Version|Tool)$`);

/** Every route of an app's controllers. */
export function listRoutes(app: NestApp, syntax: PathSyntax, run: Evaluation): FoundRoute[] {
  return app.modules.flatMap((module) =>
    [...new Set(listedIn(module, 'controllers'))].flatMap((item) =>
      optionsOf(item).flatMap((type) => {
        if (type instanceof Opaque)
          run.warn(module.type.node, 'A controller of this module is not known, so its routes are left out.');
        if (!(type instanceof ClassValue)) return [];
        const found = routesOf(type, module, app, syntax);
        if (module.isConditional || app.isPrefixGuessed || item instanceof Choice)
          for (const { route } of found) route.conditional = true;
        return found;
      }),
    ),
  );
}

function routesOf(
  controller: ClassValue,
  module: NestModule,
  app: NestApp,
  syntax: PathSyntax,
): FoundRoute[] {
  const { run } = controller.scope;
  const onClass = lineageOf(controller).flatMap(({ node, scope }) =>
    decoratorsOf(node, scope, /^(Controller|Crud|Tool)$/),
  );
  if (onClass.some(({ name }) => name === 'Crud'))
    run.warn(controller.node, 'The routes that @Crud() adds are left out.');
  const given = likely(onClass.find(({ name }) => name === 'Controller')?.args[0]);
  const options = given instanceof ObjectValue ? given : new ObjectValue({ path: given });
  const host = flatten(dig(options, 'host'))
    .map(textOf)
    .find((each) => each && /^[\w.-]+(:\d+)?$/.test(each));
  const methods = methodsOf(controller).map((handler) => ({
    handler,
    decorators: decoratorsOf(handler.node, handler.scope, ON_METHOD),
  }));

  return flatten(dig(options, 'path') ?? '').flatMap((controllerPath) =>
    methods.flatMap(({ handler, decorators }) => {
      const mapping = decorators.find(({ name }) => METHOD.test(name));
      if (!mapping) return [];
      const node = handler.node.name;
      const method = mapping.name === 'Sse' ? 'GET' : mapping.name.toUpperCase();
      const declared = decorators.find(({ name }) => name === 'Version')?.args[0] ?? dig(options, 'version');
      return versionsOf(app, declared).flatMap(({ segment, ...selection }) =>
        flatten(mapping.args[0] ?? '').flatMap((methodPath): FoundRoute[] => {
          run.step(10);
          const pieces = [segment, module.path ?? '', textOf(controllerPath), textOf(methodPath)];
          if (!pieces.every((piece) => piece !== undefined)) {
            run.warn(node, LOST.path);
            return [];
          }
          const isExcluded = excludes(app.excluded, method, join(pieces.slice(1)));
          const path = platformPath(join([isExcluded ? '' : app.prefix, ...pieces]), syntax);
          const template = parsePath(path, syntax);
          const route: SourceRoute = {
            method,
            path,
            template,
            handlers: [],
            ...selection,
            ...(host && { headers: { host, 'x-forwarded-host': host, ...selection.headers } }),
            ...readMarker([...onClass, ...decorators]),
            ...handlerCode(method, template, new Closure(handler.node, handler.scope)),
          };
          return [{ route, node, describe: () => describeHandler(handler, route, app) }];
        }),
      );
    }),
  );
}

/** A class's own methods, then those that it inherits. */
function methodsOf(controller: ClassValue): Handler[] {
  const methods = new Map<string, Handler>();
  for (const {
    node: { members },
    scope,
  } of lineageOf(controller)) {
    for (const node of members.filter(ts.isMethodDeclaration)) {
      const name = node.name.getText();
      if (node.body && !isStatic(node) && !methods.has(name)) methods.set(name, { controller, node, scope });
    }
  }
  return [...methods.values()];
}

/** How a request asks for one version: by a segment of its path, which is missing if not known, or by a header. */
interface Version extends Pick<Route, 'version' | 'headers'> {
  segment: string | undefined;
}

function versionsOf({ versioning }: NestApp, declared: Value): Version[] {
  if (!versioning) return [{ segment: '' }];
  const type = dig(versioning, 'type');
  const kind = type instanceof Opaque ? type.name : 'URI';
  return flatten(declared ?? dig(versioning, 'defaultVersion')).map((given) => {
    const [value, version] = [likely(given), textOf(given)];
    const isUnknown = value instanceof Opaque && value.name !== 'VERSION_NEUTRAL';
    if (version === undefined) return { segment: isUnknown ? undefined : '' };
    if (kind === 'URI') {
      const prefix = dig(versioning, 'prefix') ?? 'v';
      return { segment: prefix instanceof Opaque ? undefined : `${textOf(prefix) ?? ''}${version}` };
    }
    const [header, key] = [textOf(dig(versioning, 'header')), textOf(dig(versioning, 'key'))];
    if (kind === 'HEADER' && header)
      return { segment: '', version, headers: { [header.toLowerCase()]: version } };
    const accept = `application/json;${key}${version}`;
    return kind === 'MEDIA_TYPE' && key
      ? { segment: '', version, headers: { accept } }
      : { segment: undefined };
  });
}

function excludes(excluded: Value, method: string, path: string): boolean {
  const segments = path.split('/').filter(Boolean);
  return flatten(excluded ?? []).some((each) => {
    const only = dig(each, 'method');
    if (only instanceof Opaque && ![method, 'ALL'].includes(only.name)) return false;
    const wanted = (textOf(each) ?? textOf(dig(each, 'path')))
      ?.replace('{/', '/{')
      .split('/')
      .filter(Boolean);
    const wildcard = wanted?.findIndex((segment) => segment.includes('*')) ?? -1;
    const fixed = wildcard < 0 ? wanted : wanted?.slice(0, wildcard);
    const fits = fixed?.every((segment, index) => segment === segments[index] || segment.startsWith(':'));
    const start = wanted?.[wildcard]?.replace(/[{(.]*\*.*/, '') ?? '';
    return (
      fits &&
      (wildcard < 0 ? fixed?.length === segments.length : (segments[wildcard] ?? '').startsWith(start))
    );
  });
}

function join(pieces: readonly string[]): string {
  // An optional part may bring its own slash, as in `{/:id}`.
  const joined = pieces
    .filter(Boolean)
    .map((piece) => (/^\{?\//.test(piece) ? piece : `/${piece}`).replace(/\/$/, ''));
  return joined.join('') || '/';
}

/** From version 11 on, Nest turns the wildcards of Express 4 into those of Express 5. */
function platformPath(path: string, syntax: PathSyntax): string {
  return syntax === 'braces' ? path.replace(/\/(\*|\(\.\*\))$/, '/{*path}').replace(/\/\+$/, '/*path') : path;
}
