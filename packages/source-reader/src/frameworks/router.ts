import type { PathPart, Route } from '@x/scanner';
import ts from 'typescript';
import { BASE_INSTANCE } from '../evaluation/calls';
import { GLOBAL } from '../evaluation/built-ins';
import { entriesOf } from '../evaluation/members';
import {
  Closure,
  conditionsBetween,
  flatten,
  isPlainObject,
  likely,
  Native,
  ObjectValue,
  Opaque,
  optionsOf,
  textOf,
  UNKNOWN,
  type Call,
  type Value,
} from '../evaluation/values';

/** No app has as many. It ends the listing of routers that are mounted in each other many times over. */
export const MAX_LAYERS = 50_000;

export const LOST = {
  path: 'The path of this route is not known, so it is left out.',
  prefix: 'The path of this mount is not known, so the routes under it are left out.',
  router: 'What is mounted here is not known, so its routes, if it has any, are left out.',
  method: 'The method of this route is not known, so it is left out.',
  tooMany: 'There are too many routes under this router, so some are left out.',
};

const SERVES =
  /^(create(Secure|Adaptor)?Server|Server|serve|handle|onRequest|getRequestListener|fire|default|)$/;
/** Packages that are given an app, and add no route that could be a tool. */
const ADDS_NO_ROUTES =
  /sentry|socket|(^|-)ws$|^https?2?$|serverless|terminus|swagger|list-endpoints|supertest|^hono|^@hono\/node|hbs|nunjucks|^util$|helmet|morgan|log/;

/** An app or a router of Express or Hono. Express's can be called. */
export abstract class RouterValue extends Native {
  isServed = false;
  isMounted = false;

  constructor(
    readonly node: ts.Node,
    { run }: Call,
  ) {
    super(() => UNKNOWN);
    this.madeUnder = run.condition;
    this.prototype = new Opaque('#router');
    run.effects++;
  }

  /** Notes that something is added, and gives whether that hangs on a condition. */
  protected change({ run, node }: Call): boolean {
    run.routerCalls.add(node);
    run.effects++;
    return conditionsBetween(run.condition, this.madeUnder).length > 0;
  }
}

/** The call that spells a route's path. It is that of the app's own helper, where one adds the route. */
export function callWithPath(path: Value, { run, node }: Call): ts.Node {
  const text = textOf(path);
  const spellsPath = (each: ts.Node): boolean =>
    ts.isStringLiteralLike(each)
      ? each.text === text
      : !ts.isFunctionLike(each) && !!each.forEachChild(spellsPath);
  const calls = [node, ...run.stack.map((each) => each.node).reverse()];
  return calls.find((each) => ts.isCallExpression(each) && each.arguments.some(spellsPath)) ?? node;
}

/** The routers that a value may be, also as the base of one of the app's classes. */
export function routersIn<Router extends RouterValue>(
  value: Value,
  type: abstract new (...parameters: never[]) => Router,
): Router[] {
  return optionsOf(value)
    .map((each) => (each instanceof ObjectValue ? (each.properties.get(BASE_INSTANCE) ?? each) : each))
    .filter((each): each is Router => each instanceof type);
}

/** Notes where a router is handed to code that is not read: a server, or something that may add routes. */
export function noteHandedRouters({ origin, name, args, parent }: Opaque, { run, node }: Call): undefined {
  const given = args.flatMap((each) => (isPlainObject(each) ? [...each.properties.values()] : [each]));
  for (const router of given.flatMap((each) => (each instanceof RouterValue ? [each] : []))) {
    if (parent !== UNKNOWN && SERVES.test(name) && /serve|http|spdy|functions/.test(origin))
      router.isServed = true;
    else if (origin !== GLOBAL && origin !== '#router' && !ADDS_NO_ROUTES.test(origin)) {
      const receiver = origin ? `the package ${origin}` : 'a function that is not known';
      run.warn(node, `A router is handed to ${receiver}. Routes that it adds are left out.`);
    }
  }
  return undefined;
}

/** The app's function in a value, also where a package wraps it, as in `asyncHandler(list)`. */
export function closureIn(value: Value): Closure | undefined {
  const given = likely(value);
  if (given instanceof Closure) return given;
  const isWrapper = given instanceof Opaque && given.args.length === 1;
  return isWrapper ? flatten(given.args).map(closureIn).findLast(Boolean) : undefined;
}

/** The uses of a function's parameter. */
export function usesOfParameter({ node }: Closure, position: number): ts.Identifier[] {
  const name = node.parameters[position]?.name;
  const uses: ts.Identifier[] = [];
  const visit = (each: ts.Node): void => {
    if (name && ts.isIdentifier(each) && ts.isIdentifier(name) && each.text === name.text) uses.push(each);
    each.forEachChild(visit);
  };
  if (name && node.body) visit(node.body);
  return uses;
}

/** The scanner reads the code of routes that may be fallbacks or pages of documentation. */
export function handlerCode(
  method: string,
  template: PathPart[] | undefined,
  handler: Value,
): Pick<Route, 'code'> {
  const parts = JSON.stringify(template ?? []);
  if (!parts.includes('"wildcard"') && (method !== 'GET' || parts.includes('"param"'))) return {};
  const given = likely(handler);
  const code =
    given instanceof Opaque
      ? `${given.origin} ${given.path} ${entriesOf(given.args[0])
          .map(([key]) => key)
          .join()}`
      : '';
  return { code: (closureIn(given)?.node.getText() ?? code).slice(0, 1000) };
}
