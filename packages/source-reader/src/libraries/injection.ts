import ts from 'typescript';
import { callValue, constructorOf, lineageOf } from '../evaluation/calls';
import type { Evaluation, Library } from '../evaluation/evaluation';
import { getMember } from '../evaluation/members';
import type { Scope } from '../evaluation/scope';
import { ClassValue, ObjectValue, Opaque, UNKNOWN, type Call, type Value } from '../evaluation/values';

const CONTAINERS = /^(tsyringe|typedi|inversify|typescript-ioc|@needle-di\/core)$/;
const instances = new WeakMap<ClassValue, Value>();

/** `container.resolve(UserController)` and its kin. */
export const injectionLibrary: Library = ({ origin, name, args: [type] }, call) =>
  CONTAINERS.test(origin) && /^(get|resolve)$/.test(name) && type instanceof ClassValue
    ? inject(type, call)
    : undefined;

/** The instance that a container would make of a class. What it depends on is made when first used. */
export function inject(type: Value, call: Call): Value {
  if (type instanceof Opaque) return callValue(type, [], { ...call, isNew: true });
  if (!(type instanceof ClassValue)) return UNKNOWN;
  if (!instances.has(type)) {
    instances.set(type, UNKNOWN);
    const owner = lineageOf(type).find(constructorOf) ?? type;
    const args =
      constructorOf(owner)?.parameters.map((each) => dependency(each, owner.scope, call.run)) ?? [];
    instances.set(type, callValue(type, args, { ...call, isNew: true }));
  }
  return instances.get(type);
}

function dependency(node: ts.ParameterDeclaration, scope: Scope, run: Evaluation): Value {
  const standIn = new ObjectValue();
  standIn.fallback = (key) => getMember(inject(valueOfType(node.type, scope), { run, node }), key);
  return standIn;
}

/** The class or enum that a type annotation names. */
export function valueOfType(type: ts.TypeNode | undefined, scope: Scope): Value {
  const resolve = (name: ts.EntityName): Value =>
    ts.isIdentifier(name) ? scope.get(name.text) : getMember(resolve(name.left), name.right.text);
  return type && ts.isTypeReferenceNode(type) ? resolve(type.typeName) : undefined;
}
