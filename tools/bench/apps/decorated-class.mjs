/**
 * A class with decorators, which plain JavaScript has no syntax for.
 * Each method is `{ run, decorators, parameters }`, with one decorator for each parameter.
 */
export function decoratedClass(name, decorator, methods = {}) {
  const type = { [name]: class {} }[name];
  const { prototype } = type;
  for (const [key, { run, decorators, parameters }] of Object.entries(methods)) {
    prototype[key] = run;
    Reflect.defineMetadata(
      'design:paramtypes',
      parameters.map(() => Object),
      prototype,
      key,
    );
    parameters.forEach((decorate, index) => decorate(prototype, key, index));
    for (const decorate of decorators) {
      decorate(prototype, key, Object.getOwnPropertyDescriptor(prototype, key));
    }
  }
  decorator(type);
  return type;
}
