import { METHODS } from 'node:http';
import ts from 'typescript';
import {
  flatten,
  likely,
  natives,
  ObjectValue,
  Opaque,
  textOf,
  UNKNOWN,
  type Behaviour,
  type Call,
  type Value,
} from '../../evaluation/values';
import { callWithPath, LOST, routersIn, RouterValue } from '../router';

const VERBS = [...METHODS.map((method) => method.toLowerCase()), 'all', 'del'];

/** What one call adds to a route. */
export interface Step {
  method: string;
  functions: Value[];
  node: ts.Node;
  isConditional: boolean;
}

/** A route with its steps, or what one call gave to `use`. */
export type Layer = { paths: Value[] } & ({ steps: Step[] } | Omit<Step, 'method'>);

/** An Express app or router, which keeps what it is given. */
export class ExpressRouter extends RouterValue {
  readonly layers: Layer[] = [];
  readonly settings = new Map<Value, Value>();

  constructor(
    public isApp: boolean,
    call: Call,
  ) {
    super(call.node, call);
    const { settings } = this;
    const methods = natives({
      ...verbs((method, [path, ...functions], inner) => {
        if (!functions.length && method === 'GET') return settings.has(path) ? settings.get(path) : UNKNOWN;
        const step = { ...this.#step(method, functions, inner), node: callWithPath(path, inner) };
        this.layers.push({ paths: flatten(path), steps: [step] });
        return this;
      }),
      route: ([path]) => this.#route(path),
      use: (args, inner) => this.#use(args, inner),
      param: () => this,
      set: ([key, value]) => {
        settings.set(key, value);
        return this;
      },
      listen: () => {
        this.isServed = true;
        return UNKNOWN;
      },
    });
    for (const [name, method] of Object.entries(methods)) this.properties.set(name, method);
    this.properties.set('locals', new ObjectValue());
  }

  #step(method: string, functions: Value[], call: Call): Step {
    return { method, functions: flatten(functions), node: call.node, isConditional: this.change(call) };
  }

  #route(path: Value): Value {
    const steps: Step[] = [];
    this.layers.push({ paths: flatten(path), steps });
    const add = (method: string, functions: Value[], call: Call): Value => {
      steps.push(this.#step(method, functions, call));
      return route;
    };
    const route: ObjectValue = new ObjectValue(natives(verbs(add)));
    return route;
  }

  #use(args: Value[], call: Call): Value {
    const [first, ...rest] = args;
    const sample = likely(flatten(first)[0]);
    const written = ts.isCallExpression(call.node) ? call.node.arguments[0] : undefined;
    const isText =
      !!written && (ts.isTemplateExpression(written) || /(path|prefix|url|base)$/i.test(written.getText()));
    const isUnknownPath =
      sample instanceof Opaque && !sample.isObject && (isText || (sample === UNKNOWN && holdsRouter(rest)));
    const hasPath =
      textOf(sample) !== undefined ||
      sample instanceof RegExp ||
      (rest.length > 0 && (sample === undefined || isUnknownPath));
    const step = this.#step('', hasPath ? rest : args, call);
    for (const each of step.functions) {
      for (const router of routersIn(each, ExpressRouter)) router.isMounted ||= router !== this;
      if (each === step.functions.at(-1) && mayBeRouter(each, hasPath)) call.run.warn(call.node, LOST.router);
    }
    this.layers.push({ paths: hasPath ? flatten(first) : ['/'], ...step });
    return this;
  }
}

function verbs(add: (method: string, args: Value[], call: Call) => Value): Record<string, Behaviour> {
  return Object.fromEntries(
    VERBS.map((verb): [string, Behaviour] => [
      verb,
      (args, call) => add(verb === 'del' ? 'DELETE' : verb.toUpperCase(), args, call),
    ]),
  );
}

function holdsRouter(values: Value[]): boolean {
  return flatten(values).some((each) => routersIn(each, ExpressRouter).length);
}

function mayBeRouter(value: Value, hasPath: boolean): boolean {
  const given = likely(value);
  if (given === undefined) return hasPath;
  return given instanceof Opaque && (given === UNKNOWN || /rout(er|es)\b/i.test(given.path));
}
