import type { DecoratedClass } from './decorated-class';

/**
 * The properties that a new instance has a value for, as class-transformer makes one for each request. Where
 * that value is no constant that JSON can hold, such as a fresh ID or the time, it is given as `undefined`.
 */
export function initialValues(type: DecoratedClass): Map<string, unknown> {
  const [first, second] = [instanceOf(type), instanceOf(type)];
  const readsClock = /\bDate\b/.test(Function.prototype.toString.call(type));
  const isConstant = (name: string, value: unknown): boolean =>
    [value].flat().every(isScalar) &&
    JSON.stringify(value) === JSON.stringify(second[name]) &&
    !(readsClock && /^\d{4}-\d\d-|^\d{10}/.test(String(value)));
  return new Map(
    Object.entries(first)
      .filter(([, value]) => value !== undefined)
      .map(([name, value]) => [name, isConstant(name, value) ? value : undefined]),
  );
}

function instanceOf(type: DecoratedClass): Record<string, unknown> {
  try {
    return Reflect.construct(type, []) as Record<string, unknown>;
  } catch {
    // The constructor needs arguments.
    return {};
  }
}

function isScalar(value: unknown): boolean {
  return ['string', 'number', 'boolean'].includes(typeof value);
}
