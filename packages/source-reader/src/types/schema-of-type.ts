import type { JsonSchema } from '@x/core';
import { BIGINT } from '@x/core/internal';
import ts from 'typescript';
import { decoratorCalls } from './decorator-calls';
import { isAppCode } from './is-app-code';
import { propertyNotes } from './property-notes';
import { unionOf } from './union-of';

/** An ORM's types reach its whole database. Past these bounds an object is left open. */
const MAX_DEPTH = 6;
const MAX_PROPERTIES = 200;
const MAX_BRANCHES = 300;

const FILE: JsonSchema = { type: 'string', format: 'binary' };

/** Library types whose JSON is not their properties. */
const WELL_KNOWN = new Map<string, JsonSchema>([
  ['Date', { type: 'string', format: 'date-time' }],
  ['File', FILE],
  ['Blob', FILE],
  ['ObjectId', { type: 'string' }],
  ['String', { type: 'string' }],
  ['Number', { type: 'number' }],
  ['Boolean', { type: 'boolean' }],
  ...['Object', 'Buffer', 'Uint8Array', 'Map', 'Set', 'Promise', 'RegExp', 'ParsedQs'].map(
    (name) => [name, {}] as const,
  ),
]);

const ABSENT = ts.TypeFlags.Undefined | ts.TypeFlags.Void | ts.TypeFlags.Never;

/** The JSON Schema of a type's values as JSON. What can't be said is left open. */
export function schemaOfType(type: ts.Type, checker: ts.TypeChecker): JsonSchema {
  const schemas = new TypeSchemas(checker);
  return schemas.withDefinitions(schemas.of(type));
}

/** Converts several types that end up in one schema, and so share the definitions of recursive types. */
export class TypeSchemas {
  readonly #checker: ts.TypeChecker;
  readonly #definitions: Record<string, JsonSchema> = {};
  readonly #names = new Map<ts.Type, string>();
  readonly #underWay = new Set<ts.Type>();
  #properties = 0;

  constructor(checker: ts.TypeChecker) {
    this.#checker = checker;
  }

  withDefinitions(schema: JsonSchema): JsonSchema {
    return Object.keys(this.#definitions).length ? { ...schema, $defs: this.#definitions } : schema;
  }

  of(type: ts.Type): JsonSchema {
    const scalar = scalarSchema(type, this.#checker);
    if (scalar) return scalar;
    if (type.isUnion()) {
      const present = type.types.filter(({ flags }) => !(flags & ABSENT));
      return present.length > MAX_BRANCHES ? {} : unionOf(present.map((each) => this.of(each)));
    }
    if (!(type.flags & ts.TypeFlags.Object) && !type.isIntersection()) return {};
    if (this.#underWay.has(type)) return { $ref: `#/$defs/${this.#nameOf(type)}` };

    if (!this.#underWay.size) this.#properties = 0;
    this.#underWay.add(type);
    const schema = this.#structure(type);
    this.#underWay.delete(type);
    const name = this.#names.get(type);
    if (name) this.#definitions[name] ??= schema;
    return schema;
  }

  #nameOf(type: ts.Type): string {
    const known = this.#names.get(type);
    if (known) return known;
    const wanted = (type.aliasSymbol ?? type.getSymbol())?.name.replace(/^_+|\W/g, '') ?? 'type';
    const name = [...this.#names.values()].includes(wanted) ? `${wanted}_${this.#names.size}` : wanted;
    this.#names.set(type, name);
    return name;
  }

  #structure(type: ts.Type): JsonSchema {
    const checker = this.#checker;
    const symbol = type.getSymbol();
    const wellKnown = symbol && !symbol.declarations?.every(isAppCode) && WELL_KNOWN.get(symbol.name);
    if (wellKnown) return wellKnown;
    if (type.getCallSignatures().length) return {};

    const spent = this.#underWay.size > MAX_DEPTH || this.#properties > MAX_PROPERTIES;
    if (checker.isArrayLikeType(type)) return spent ? { type: 'array' } : this.#array(type);
    if (spent) return { type: 'object' };

    const toJson = type.getProperty('toJSON');
    if (!toJson) return this.#object(type);
    const serialized = checker.getTypeOfSymbol(toJson).getCallSignatures()[0]?.getReturnType();
    if (serialized && serialized.flags & ts.TypeFlags.String) return { type: 'string' };
    if (serialized && serialized !== type && toJson.declarations?.some(isAppCode)) return this.of(serialized);
    // An ORM's document or collection: only what the app declared on it is data.
    const own = this.#object(type, (property) => property.declarations?.some(isAppCode) ?? false);
    return own.properties ? own : {};
  }

  #array(type: ts.Type): JsonSchema {
    if (!this.#checker.isTupleType(type)) {
      const item = type.getNumberIndexType();
      return { type: 'array', items: item ? this.of(item) : {} };
    }
    const tuple = type as ts.TupleTypeReference;
    const { fixedLength, minLength } = tuple.target;
    const items = this.#checker.getTypeArguments(tuple).map((item) => this.of(item));
    const rest = items.slice(fixedLength);
    return {
      type: 'array',
      ...(fixedLength && { prefixItems: items.slice(0, fixedLength) }),
      minItems: minLength,
      ...(rest.length ? { items: unionOf(rest) } : { maxItems: fixedLength }),
    };
  }

  #object(type: ts.Type, wanted: (property: ts.Symbol) => boolean = () => true): JsonSchema {
    const checker = this.#checker;
    const members = checker.getPropertiesOfType(type).filter((each) => wanted(each) && isData(each, checker));
    this.#properties += members.length;

    const properties: [string, JsonSchema][] = [];
    const required: string[] = [];
    for (const member of members) {
      const memberType = checker.getTypeOfSymbol(member);
      if (memberType.flags & ABSENT || memberType.getNonNullableType().getCallSignatures().length) continue;
      properties.push([member.name, { ...this.of(memberType), ...propertyNotes(member, checker) }]);
      if (!mayBeLeftOut(member, checker) && !admitsUndefined(memberType)) required.push(member.name);
    }
    const indexed = type.getStringIndexType() ?? type.getNumberIndexType();
    const others = indexed && !(indexed.flags & ABSENT) ? this.of(indexed) : undefined;
    return {
      type: 'object',
      ...(properties.length && { properties: Object.fromEntries(properties) }),
      ...(required.length && { required }),
      ...(others && { additionalProperties: Object.keys(others).length ? others : true }),
    };
  }
}

export function admitsUndefined(type: ts.Type): boolean {
  return type.isUnion() && type.types.some(({ flags }) => flags & ts.TypeFlags.Undefined);
}

function scalarSchema(type: ts.Type, checker: ts.TypeChecker): JsonSchema | undefined {
  const { flags } = type;
  if (type.isStringLiteral()) return { type: 'string', enum: [type.value] };
  if (type.isNumberLiteral()) return { type: 'number', enum: [type.value] };
  if (flags & ts.TypeFlags.BooleanLiteral)
    return { type: 'boolean', enum: [checker.typeToString(type) === 'true'] };
  if (flags & ts.TypeFlags.StringLike) return { type: 'string' };
  if (flags & ts.TypeFlags.NumberLike) return { type: 'number' };
  if (flags & ts.TypeFlags.BigIntLike) return BIGINT.input;
  if (flags & ts.TypeFlags.Null) return { type: 'null' };
  // A branded type, such as `string & { brand: 'Id' }`.
  return type.isIntersection()
    ? type.types.map((each) => scalarSchema(each, checker)).find(Boolean)
    : undefined;
}

function isData(property: ts.Symbol, checker: ts.TypeChecker): boolean {
  if (property.flags & ts.SymbolFlags.Method || /^(#|__@)/.test(property.name)) return false;
  const declaration = property.declarations?.[0];
  if (!declaration) return true;
  if (ts.isAccessor(declaration) && ts.isClassLike(declaration.parent)) return false;
  if (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier)
    return false;
  // `@Exclude({ toPlainOnly: true })` still lets the property in.
  return !decoratorCalls(declaration, checker).some(
    (call) => call.name === 'Exclude' && !call.arguments.length,
  );
}

function mayBeLeftOut(property: ts.Symbol, checker: ts.TypeChecker): boolean {
  if (property.flags & ts.SymbolFlags.Optional) return true;
  const declaration = property.declarations?.find(ts.isPropertyDeclaration);
  if (!declaration) return false;
  return (
    !!declaration.initializer ||
    decoratorCalls(declaration, checker).some(({ name }) => name.includes('Optional'))
  );
}
