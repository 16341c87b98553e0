/** A loop such as `while (cursor.next())` would never end on a stand-in. */
const MAX_CALLS = 1_000_000;
/** Enough for any `const [a, b, c] =`. */
const DESTRUCTURED_ITEMS = 8;

let calls = 0;

function absorbing(kind: { promise?: Promise<object>; hasItems?: boolean } = {}): object {
  const { promise, hasItems } = kind;
  const member = () => (hasItems ? STAND_IN_WITH_ITEMS : STAND_IN);
  return new Proxy(function standIn() {}, {
    get(target, key): unknown {
      if (key === Symbol.toPrimitive) return () => '';
      if (key === Symbol.iterator)
        return () => Array.from({ length: hasItems ? DESTRUCTURED_ITEMS : 0 }, member).values();
      if (key === 'prototype') return Reflect.get(target, key);
      if (promise && (key === 'then' || key === 'catch' || key === 'finally'))
        return promise[key].bind(promise);
      return key === 'then' || typeof key === 'symbol' ? undefined : member();
    },
    set: () => true,
    apply() {
      if (++calls > MAX_CALLS)
        throw new Error('It keeps calling a stand-in of x-scan, which never says "done".');
      return CALL_RESULT;
    },
    construct: () => STAND_IN,
  });
}

/** Takes any call and has any property, so that what depends on a missing thing can still be set up. */
export const STAND_IN: object = absorbing();

/** For a result that is taken apart, as in `const { rows: [row] } =`. Any other stand-in is an empty list. */
export const STAND_IN_WITH_ITEMS: object = absorbing({ hasItems: true });

/** The caller may expect a promise, as in `db.sync().then(addRoutes)`. */
const CALL_RESULT = absorbing({ promise: Promise.resolve(STAND_IN) });

/** For the exports of a package. An `import` takes only those that a module claims as its own. */
export const STAND_IN_EXPORTS: object = new Proxy(STAND_IN, {
  getOwnPropertyDescriptor: (target, key) =>
    Reflect.getOwnPropertyDescriptor(target, key) ?? { value: STAND_IN, configurable: true, writable: true },
});

/** The known members, and a stand-in for every other. */
export function withStandIns<Known extends object>(known: Known): Known {
  return new Proxy(known, { get: (_, key) => Reflect.get(key in known ? known : STAND_IN, key) as unknown });
}
