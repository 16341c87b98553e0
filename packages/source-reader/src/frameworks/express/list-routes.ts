import { parsePath, type PathPart, type PathSyntax } from '@x/scanner';
import ts from 'typescript';
import type { Evaluation } from '../../evaluation/evaluation';
import { Choice, Closure, isGuess, likely, Opaque, optionsOf, type Value } from '../../evaluation/values';
import { readParserCall } from '../../libraries/body-parsers';
import type { FoundRoute, SourceRoute } from '../framework';
import { hides, isMarker, readMarker } from '../marker';
import { closureIn, handlerCode, LOST, MAX_LAYERS, routersIn, usesOfParameter } from '../router';
import { describeRoute, type Functions } from './describe-route';
import { ExpressRouter, type Step } from './express-router';

/** Where in the app a router stands. */
interface Position {
  /** The path of each mount above it, or nothing for a regular expression. */
  prefix: Path;
  routers: readonly ExpressRouter[];
  isConditional: boolean;
  /** What was given to `use` so far, each with the whole path that it covers. */
  middleware: readonly { path: string; value: Value }[];
}

interface Path {
  text: string;
  isPattern: boolean;
}

const PACKAGE_MIDDLEWARE =
  /cors|passport|limit|helmet|parser|csrf|csurf|session|multer|valid|celebrate|jwt|^express$/;

/** Lists the routes of an app and of all that is mounted on it, in the order that Express tries them. */
export function listRoutes(
  app: ExpressRouter,
  syntax: PathSyntax,
  strategies: Functions['strategies'],
  run: Evaluation,
): FoundRoute[] {
  const found: FoundRoute[] = [];
  let layers = 0;

  const addRoute = (path: Path, steps: readonly Step[], position: Position, isOptional: boolean): void => {
    const template = path.isPattern ? undefined : parseEither(path.text, syntax);
    const shared = position.middleware
      .filter((each) => isUnder(path.text, each.path))
      .map(({ value }) => value);
    for (const step of new Map(steps.map((each) => [each.method, each])).values()) {
      const { method, node } = step;
      const all = steps
        .slice(0, steps.indexOf(step) + 1)
        .filter((each) => [method, 'ALL'].includes(each.method));
      const given = all.flatMap((each) => each.functions);
      const functions = given.filter((each) => !isMarker(each) && !isErrorHandler(each));
      const isBystander = method === 'OPTIONS' || method === 'ALL' || path.text.includes('*');
      const route: SourceRoute = {
        method,
        path: path.text,
        template,
        handlers: [],
        passesOn: passesOn(functions.at(-1)),
        ...readMarker([...(isBystander ? shared.filter(hides) : shared), ...given]),
        ...handlerCode(method, template, functions.at(-1)),
        ...((position.isConditional || step.isConditional || isOptional) && { conditional: true }),
      };
      found.push({
        route,
        node,
        describe: () => describeRoute(route, { own: functions, shared, strategies }, { run, node }),
      });
    }
  };

  const addRouter = (router: ExpressRouter, outer: Position): void => {
    const position = { ...outer, routers: [...outer.routers, router] };
    for (const layer of router.layers) {
      for (const written of layer.paths) {
        if (++layers > MAX_LAYERS) return run.warn(app.node, LOST.tooMany);
        const path = joinPaths(position.prefix, likely(written));
        if ('steps' in layer) {
          const [first] = layer.steps;
          if (path)
            addRoute(
              path,
              layer.steps,
              position,
              isGuess(written) || (layer.paths.length > 1 && written instanceof Choice),
            );
          else if (first && !isUnreachable(likely(written))) run.warn(first.node, LOST.path);
          continue;
        }
        for (const value of layer.functions) {
          const routers = routersIn(value, ExpressRouter).filter((each) => !position.routers.includes(each));
          // Without its JSON parser, the app would seem to take only forms.
          if ((!path || path.isPattern) && readParserCall(value)[0]?.kind === 'json') {
            position.middleware = [...position.middleware, { path: position.prefix.text, value }];
          } else if (!path) {
            // A marker whose path is not known covers its whole router, since it may be there to hide routes.
            if (isMarker(value))
              position.middleware = [...position.middleware, { path: position.prefix.text, value }];
            if (routers.length && !isUnreachable(likely(written))) run.warn(layer.node, LOST.prefix);
          } else if (!routers.length)
            position.middleware = [...position.middleware, { path: path.text, value }];
          else {
            const hasRivals = optionsOf(value).filter(Boolean).length > 1;
            const isConditional =
              position.isConditional || layer.isConditional || hasRivals || isGuess(written);
            for (const each of routers) addRouter(each, { ...position, prefix: path, isConditional });
          }
        }
      }
    }
  };

  addRouter(app, {
    prefix: { text: '', isPattern: false },
    routers: [],
    isConditional: false,
    middleware: [],
  });
  return found;
}

function joinPaths(prefix: Path, own: Value): Path | undefined {
  const start = prefix.text.replace(/\/+$/, '');
  if (own instanceof RegExp) return { text: `${start}${String(own)}`, isPattern: true };
  if (typeof own !== 'string' || isUnreachable(own)) return undefined;
  const text = own === '/' || own === '' ? start || '/' : `${start}${/^\{?\*/.test(own) ? '/' : ''}${own}`;
  return { text, isPattern: prefix.isPattern };
}

/** No request matches `users`, for want of a slash. */
function isUnreachable(path: Value): boolean {
  return typeof path === 'string' && /^[\w:]/.test(path);
}

/** A path that the stated version of Express would refuse shows that the app has the other. */
function parseEither(path: string, syntax: PathSyntax): PathPart[] | undefined {
  return parsePath(path, syntax) ?? parsePath(path, syntax === 'braces' ? 'classic' : 'braces');
}

function isUnder(path: string, mount: string): boolean {
  const [segments, above] = [path, mount].map((each) => each.toLowerCase().split('/').filter(Boolean));
  return !!above?.every((segment, index) => segment === segments?.[index] || /^[:*{]/.test(segment));
}

function isErrorHandler(value: Value): boolean {
  return value instanceof Closure && value.node.parameters.length === 4;
}

/** Whether the last function calls `next` with no error. */
function passesOn(handler: Value): boolean {
  const given = likely(handler);
  if (given instanceof Opaque && !closureIn(given)) return PACKAGE_MIDDLEWARE.test(given.origin);
  if (!(given instanceof Closure)) return given === undefined;
  return usesOfParameter(given, 2).some(
    ({ parent }) =>
      ts.isCallExpression(parent) &&
      /^(null|undefined|.router?.)?$/.test(parent.arguments.map((each) => each.getText()).join()),
  );
}
