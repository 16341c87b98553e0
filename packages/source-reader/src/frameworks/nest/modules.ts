import type ts from 'typescript';
import { callValue } from '../../evaluation/calls';
import { decoratorsOf } from '../../evaluation/decorators';
import { dig, getMember } from '../../evaluation/members';
import {
  Choice,
  ClassValue,
  flatten,
  isPrimitive,
  ObjectValue,
  Opaque,
  optionsOf,
  textOf,
  UNKNOWN,
  type Call,
  type Value,
} from '../../evaluation/values';

export interface NestModule {
  type: ClassValue;
  /** What `@Module()` is given, and what `forRoot()` and its kin add. */
  options: Value[];
  /** What `RouterModule` puts in front of its controllers' paths. */
  path?: string;
  isConditional: boolean;
}

/** Modules of packages that bring controllers of their own. */
const ADDS_ROUTES = /prometheus|better-auth|adminjs/;

/** The root module and all that it imports, in the order that Nest registers them. */
export function scanModules(root: Value, call: Call): NestModule[] {
  const { run } = call;
  const modules = new Map<ClassValue, NestModule>();
  const paths = new Map<Value, string>();
  const seen = new Map<Value, boolean>();

  const addPaths = (routes: Value, prefix: string, node: ts.Node): void => {
    for (const route of flatten(routes ?? []).flatMap(optionsOf)) {
      run.step();
      const own = route instanceof ClassValue ? '' : textOf(dig(route, 'path'));
      if (own === undefined) run.warn(node, 'A path of this RouterModule is not known, so routes lack it.');
      else if (route instanceof ClassValue) paths.set(route, prefix);
      else {
        const path = `${prefix}/${own}`.replace(/\/+/g, '/');
        paths.set(dig(route, 'module'), path);
        addPaths(dig(route, 'children'), path, node);
      }
    }
  };

  const addPackaged = (given: Opaque, node: ts.Node, isConditional: boolean): void => {
    const [first] = given.args;
    if (given.name === 'forwardRef') add(callValue(first, [], call), node, isConditional);
    else if (/^RouterModule\.(register|forRoutes)\(/.test(given.path))
      addPaths(first, '', given.call?.node ?? node);
    else if (given.name === 'registerWhen') add(first, node, true);
    else if (given === UNKNOWN)
      run.warn(node, 'A module that is imported here is not known, so its routes are left out.');
    else if (ADDS_ROUTES.test(given.origin))
      run.warn(node, `The routes that ${given.origin} adds are left out.`);
    else if (first instanceof ObjectValue) add(dig(first, 'imports'), node, isConditional);
  };

  const addOwn = (given: ObjectValue, isConditional: boolean): void => {
    const type = given instanceof ClassValue ? given : dig(given, 'module');
    if (!(type instanceof ClassValue)) return add(dig(given, 'imports'), call.node, isConditional);
    const module = modules.get(type) ?? { type, options: [moduleOptions(type)], isConditional };
    modules.set(type, module);
    module.isConditional &&= isConditional;
    if (given !== type && !module.options.includes(given)) module.options.push(given);
    for (const options of new Set([module.options[0], given === type ? undefined : given])) {
      if (options && (options === given || seen.get(options) !== isConditional)) {
        seen.set(options, isConditional);
        add(getMember(options, 'imports'), type.node.name ?? type.node, isConditional);
      }
    }
  };

  const add = (imports: Value, node: ts.Node, outerIsConditional: boolean): void => {
    for (const item of flatten(imports)) {
      const isConditional = outerIsConditional || item instanceof Choice;
      for (const given of optionsOf(item)) {
        run.step();
        if (isPrimitive(given) || seen.get(given) === false || seen.get(given) === isConditional) continue;
        if (given !== UNKNOWN) seen.set(given, isConditional);
        if (given instanceof Opaque) addPackaged(given, node, isConditional);
        else if (given instanceof ObjectValue) addOwn(given, isConditional);
      }
    }
  };

  add(root, call.node, false);
  return [...modules.values()].map((module) => ({ ...module, path: paths.get(module.type) }));
}

/** What a class's `@Module()` is given. */
export function moduleOptions({ node, scope }: ClassValue): Value {
  return decoratorsOf(node, scope, /^Module$/)[0]?.args[0];
}

/** The items that a module lists under a key, such as `controllers`. */
export function listedIn({ options }: NestModule, key: string): Value[] {
  return options.flatMap((each) => (each ? flatten(getMember(each, key) ?? []) : []));
}
