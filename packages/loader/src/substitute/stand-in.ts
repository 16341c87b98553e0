function absorbing(promise?: Promise<object>): object {
  return new Proxy(function standIn() {}, {
    get(target, key): unknown {
      if (key === Symbol.toPrimitive) return () => '';
      if (key === Symbol.iterator) return () => [].values();
      if (key === 'prototype') return Reflect.get(target, key);
      if (promise && (key === 'then' || key === 'catch' || key === 'finally'))
        return promise[key].bind(promise);
      return key === 'then' || typeof key === 'symbol' ? undefined : STAND_IN;
    },
    set: () => true,
    apply: () => CALL_RESULT,
    construct: () => STAND_IN,
  });
}

/** Takes any call and has any property, so that what depends on a missing thing can still be set up. */
export const STAND_IN: object = absorbing();

/** The caller may expect a promise, as in `db.sync().then(addRoutes)`. */
const CALL_RESULT = absorbing(Promise.resolve(STAND_IN));

/** The known members, and a stand-in for every other. */
export function withStandIns<Known extends object>(known: Known): Known {
  return new Proxy(known, { get: (_, key) => Reflect.get(key in known ? known : STAND_IN, key) as unknown });
}
