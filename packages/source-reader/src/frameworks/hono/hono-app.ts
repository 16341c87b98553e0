import type ts from 'typescript';
import { dig } from '../../evaluation/members';
import {
  Choice,
  flatten,
  Getter,
  isGuess,
  itemsOf,
  likely,
  natives,
  Opaque,
  optionsOf,
  textOf,
  UNKNOWN,
  type Behaviour,
  type Call,
  type Value,
} from '../../evaluation/values';
import { isMarker } from '../marker';
import { callWithPath, LOST, MAX_LAYERS, routersIn, RouterValue } from '../router';

const VERBS = ['get', 'post', 'put', 'patch', 'delete', 'options', 'all'];

/** What one call adds for one method and path. */
export interface Entry {
  method: string;
  path: string;
  functions: Value[];
  /** What `createRoute` was given. */
  definition?: Value;
  isUse?: boolean;
  node: ts.Node;
  isConditional: boolean;
}

/** What an app and its `basePath()` copies share. */
export interface Table {
  entries: Entry[];
  apps: HonoApp[];
}

/** A `Hono` or `OpenAPIHono`, which keeps what it is given. */
export class HonoApp extends RouterValue {
  /** That of the last call, for one that names none. */
  #path: Value = '/';

  constructor(
    call: Call,
    readonly table: Table,
    readonly basePath: string | undefined,
  ) {
    super(call.node, call);
    table.apps.push(this);
    const chained =
      (behaviour: (args: Value[], call: Call) => void): Behaviour =>
      (args, inner) => {
        behaviour(args, inner);
        return this;
      };
    const verbs = VERBS.map(
      (verb) => [verb, chained((args, inner) => this.#register(verb, args, inner))] as const,
    );
    const methods = natives({
      ...Object.fromEntries(verbs),
      use: chained((args, inner) => this.#register('all', isPath(args) ? args : ['*', ...args], inner, true)),
      on: chained(([names, paths, ...functions], inner) => {
        for (const path of flatten(paths))
          for (const name of flatten(names)) this.#add(name, path, { functions }, inner);
      }),
      openapi: chained(([definition, handler], inner) => this.#define(definition, handler, inner)),
      openapiRoutes: chained(([list], inner) => {
        for (const each of itemsOf(list)) this.#define(dig(each, 'route'), dig(each, 'handler'), inner);
      }),
      route: chained(([path, app], inner) => this.#mount(path, app, inner)),
      mount: chained((_, { run, node }) => run.warn(node, LOST.router)),
      basePath: ([path], inner) =>
        Object.assign(new HonoApp(inner, table, this.#whole(path)), { madeUnder: this.madeUnder }),
      ...Object.fromEntries(['onError', 'notFound', 'doc', 'doc31'].map((name) => [name, () => this])),
    });
    for (const [name, method] of Object.entries(methods)) this.properties.set(name, method);
    const fetch = new Getter(() => {
      this.isServed = true;
      return new Opaque('hono', 'fetch');
    });
    this.properties.set('fetch', fetch).set('fire', fetch);
  }

  #register(method: string, args: Value[], call: Call, isUse = false): void {
    if (isPath(args)) this.#path = args[0];
    this.#add(method, this.#path, { functions: isPath(args) ? args.slice(1) : args, isUse }, call);
  }

  #define(definition: Value, handler: Value, call: Call): void {
    const path = textOf(dig(definition, 'path'))?.replace(/\/\{(.+?)\}/g, '/:$1');
    const functions = [dig(definition, 'middleware') ?? [], handler];
    this.#add(dig(definition, 'method'), path, { functions, definition }, call);
  }

  #add(
    name: Value,
    written: Value,
    rest: Pick<Entry, 'functions' | 'definition' | 'isUse'>,
    call: Call,
  ): void {
    const node = callWithPath(written, call);
    const [method, path] = [
      textOf(name)?.toUpperCase(),
      this.#whole(written) ?? (rest.functions.some(isMarker) && rest.isUse ? '/*' : undefined),
    ];
    const isConditional = this.change(call) || name instanceof Choice || isGuess(written);
    if (method !== undefined && path !== undefined) {
      this.table.entries.push({
        ...rest,
        method,
        path,
        functions: flatten(rest.functions),
        node,
        isConditional,
      });
    } else if (!rest.isUse) call.run.warn(node, path === undefined ? LOST.path : LOST.method);
  }

  /** Hono copies the routes that the other app has now. */
  #mount(written: Value, value: Value, call: Call): void {
    const { run, node } = call;
    const apps = routersIn(value, HonoApp);
    const prefix = this.#whole(written);
    const isConditional =
      this.change(call) || optionsOf(value).filter(Boolean).length > 1 || isGuess(written);
    if (!apps.length) run.warn(node, LOST.router);
    else if (prefix === undefined) run.warn(node, LOST.prefix);
    for (const app of apps) {
      app.isMounted = true;
      if (prefix === undefined) continue;
      for (const entry of [...app.table.entries]) {
        if (this.table.entries.length >= MAX_LAYERS) return run.warn(node, LOST.tooMany);
        run.step();
        const path = mergePaths(prefix, entry.path);
        this.table.entries.push({ ...entry, path, isConditional: isConditional || entry.isConditional });
      }
    }
  }

  #whole(path: Value): string | undefined {
    const own = textOf(path);
    return own === undefined || this.basePath === undefined ? undefined : mergePaths(this.basePath, own);
  }
}

/** Whether a call's first argument is a path, and not middleware. */
function isPath(args: readonly Value[]): boolean {
  const first = likely(args[0]);
  return typeof first === 'string' || (args.length > 1 && (first === UNKNOWN || first === undefined));
}

function mergePaths(base: string, own: string): string {
  const start = base.startsWith('/') ? base : `/${base}`;
  return own === '/' ? start : `${start.replace(/\/$/, '')}/${own.replace(/^\//, '')}`;
}
