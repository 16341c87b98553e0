import { parsePath } from '@x/scanner';
import type { Evaluation } from '../../evaluation/evaluation';
import { likely, Opaque, type Value } from '../../evaluation/values';
import type { FoundRoute, SourceRoute } from '../framework';
import { isMarker, readMarker } from '../marker';
import { closureIn, handlerCode, usesOfParameter } from '../router';
import { describeRoute } from './describe-route';
import type { Entry } from './hono-app';

/** An answer with no status of failure. */
const ANSWERS = /\.(json|text|html|body|render|redirect)\((?![^;]*\b[45]\d\d\b)|new Response\(/;
const PACKAGE_MIDDLEWARE = /^hono\/(?!factory|proxy|streaming)|serve-static|valid|^hono-openapi$|limit/;

/** Sorts Hono's flat list, in which middleware looks like a handler, into routes. */
export function listRoutes(entries: readonly Entry[], run: Evaluation): FoundRoute[] {
  const keys = entries.map(({ method, path }) => `${method} ${shapeOf(path)}`);
  const lastIndexes = new Map(keys.map((key, index) => [key, index]));
  const found = new Map<string, FoundRoute>();
  const middleware: Entry[] = [];

  entries.forEach((entry, index) => {
    const { method, path, node, definition } = entry;
    const key = keys[index] ?? '';
    if (found.has(key)) return;
    if (!endsRequest(entry, lastIndexes.get(key) === index)) return void middleware.push(entry);

    const before = middleware.filter(
      (each) => [method, 'ALL'].includes(each.method) && covers(each.path, path),
    );
    const own = [...before.filter((each) => shapeOf(each.path) === shapeOf(path)), entry];
    const [given, shared] = [own, before.filter((each) => !own.includes(each))].map((list) =>
      list.flatMap(({ functions }) => functions),
    ) as [Value[], Value[]];
    const functions = given.filter((each) => !isMarker(each));
    const template = parsePath(path, 'hono');
    const route: SourceRoute = {
      method,
      path,
      template,
      handlers: [],
      ...(isWebSocket(functions.at(-1)) ? { marker: { hidden: true } } : readMarker([...shared, ...given])),
      ...handlerCode(method, template, functions.at(-1)),
      ...(entry.isConditional && { conditional: true }),
    };
    found.set(key, {
      route,
      node,
      describe: () => describeRoute(route, { own: functions, shared, definition }, { run, node }),
    });
  });
  return [...found.values()];
}

function endsRequest({ method, path, functions, isUse, definition }: Entry, isLastOnPath: boolean): boolean {
  const last = likely(functions.at(-1));
  if (definition !== undefined || isWebSocket(last)) return true;
  const isPackaged =
    last instanceof Opaque && (PACKAGE_MIDDLEWARE.test(last.origin) || last.name === 'serveStatic');
  if (isPackaged || isMarker(last)) return false;
  const closure = closureIn(last);
  if (!closure) return !isUse && isLastOnPath;
  const takesRest = closure.node.parameters.some(({ dotDotDotToken }) => dotDotDotToken);
  const uses = usesOfParameter(closure, 1);
  if (!uses.length && !takesRest) return true;

  const onlyPassesOn =
    uses.some(({ parent }) => parent.getText().endsWith('()')) && !ANSWERS.test(closure.node.getText());
  return isLastOnPath && !isUse && !onlyPassesOn && (method !== 'ALL' || !path.endsWith('*'));
}

function isWebSocket(value: Value): boolean {
  return value instanceof Opaque && value.name === 'upgradeWebSocket';
}

function shapeOf(path: string): string {
  return path.replace(/:\w+/g, ':');
}

/** Whether requests for a path match a pattern too. */
function covers(pattern: string, path: string): boolean {
  const [wanted, segments] = [pattern.split('/'), path.split('/')];
  const isOpen = pattern.endsWith('*');
  const fits = (each: string, index: number): boolean =>
    each === segments[index] ||
    (each.endsWith('*') && (segments[index] ?? '').startsWith(each.slice(0, -1))) ||
    (each.startsWith(':') && index < segments.length);
  return (isOpen || wanted.length === segments.length) && wanted.every(fits);
}
