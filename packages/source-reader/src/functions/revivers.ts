import { ModuleError } from '@x/core';
import ts from 'typescript';
import { isAppCode } from '../types/is-app-code';

/** Turns a JSON value into a value of a type. What does not fit the type passes unchanged. */
export type Reviver = (value: unknown) => unknown;

/** A generic type can unfold without end. */
const MAX_DEPTH = 12;

const keep: Reviver = (value) => value;

/** Makes the dates and bigints that types ask for, and notes a type that no JSON value can become. */
export class Revivers {
  /** The first type that has methods, or is a function. */
  obstacle: string | undefined;
  hasBigInt = false;
  readonly #known = new Map<ts.Type, Reviver>();
  #depth = 0;

  constructor(private readonly checker: ts.TypeChecker) {}

  of(type: ts.Type): Reviver {
    const known = this.#known.get(type);
    if (known || this.#depth > MAX_DEPTH) return known ?? keep;
    // Known before it is made, for a type that holds itself.
    let revive = keep;
    this.#known.set(type, (value) => revive(value));
    this.#depth++;
    revive = this.#make(type);
    this.#depth--;
    return revive;
  }

  #make(type: ts.Type): Reviver {
    if (type.flags & ts.TypeFlags.BigIntLike) {
      this.hasBigInt = true;
      return (value) =>
        /^-?\d+$/.test(String(value)) && typeof value !== 'object' ? BigInt(value as string) : value;
    }
    if (type.isUnion()) return this.#union(type);
    const parts = type.isIntersection() ? type.types : [type];
    if (!parts.every(({ flags }) => flags & ts.TypeFlags.Object)) return keep;
    const symbol = type.getSymbol();
    if (symbol?.name === 'Date' && !symbol.declarations?.every(isAppCode)) return toDate;
    return this.checker.isArrayLikeType(type) ? this.#list(type) : this.#object(type);
  }

  /** Text stays text where the union allows it. */
  #union({ types }: ts.UnionType): Reviver {
    const allows = (flag: ts.TypeFlags): boolean => types.some(({ flags }) => flags & flag);
    const kept = { string: allows(ts.TypeFlags.StringLike), number: allows(ts.TypeFlags.NumberLike) };
    const members = types.map((each) => this.of(each));
    return (value) =>
      Reflect.get(kept, typeof value) ? value : members.reduce((sofar, revive) => revive(sofar), value);
  }

  #list(type: ts.Type): Reviver {
    const items = this.checker.isTupleType(type)
      ? this.checker.getTypeArguments(type as ts.TypeReference)
      : [type.getNumberIndexType() ?? this.checker.getAnyType()];
    const revivers = items.map((item) => this.of(item));
    return (value) =>
      Array.isArray(value) ? value.map((item, at) => (revivers[at] ?? revivers.at(-1) ?? keep)(item)) : value;
  }

  #object(type: ts.Type): Reviver {
    const members = type.getProperties().map((symbol) => ({
      name: symbol.name,
      type: this.checker.getTypeOfSymbol(symbol),
    }));
    // An optional callback can be left out, so it is no obstacle.
    if (isCallable(type) || members.some((member) => isCallable(member.type))) {
      this.obstacle ??= this.checker.typeToString(type);
      return keep;
    }
    const named = new Map(
      members
        .filter((member) => !isCallable(member.type.getNonNullableType()))
        .map((member) => [member.name, this.of(member.type)]),
    );
    const indexed = type.getStringIndexType();
    const other = indexed ? this.of(indexed) : keep;
    return (value) =>
      Object.prototype.toString.call(value) === '[object Object]'
        ? Object.fromEntries(
            Object.entries(value as object).map(([key, item]) => [key, (named.get(key) ?? other)(item)]),
          )
        : value;
  }
}

function isCallable(type: ts.Type): boolean {
  return type.getCallSignatures().length > 0;
}

function toDate(value: unknown): unknown {
  if (typeof value !== 'string') return value;
  // `Date` also guesses at text such as 01/02/2026.
  const date = new Date(/^\d{4}-\d\d-\d\d/.test(value) ? value : NaN);
  if (!Number.isNaN(date.getTime())) return date;
  throw new ModuleError(
    'GENERAL_INVALID_INPUT',
    `${JSON.stringify(value.slice(0, 40))} is not a date. Write it as 2026-01-31 or 2026-01-31T09:30:00Z.`,
  );
}
