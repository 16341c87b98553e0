import { Session } from 'node:inspector';
import { closureOf } from './closure-of';

describe('closureOf', () => {
  afterEach(() => jest.restoreAllMocks());

  it('gives the very values, innermost scope first', () => {
    const schema = { type: 'object' };
    const outer = (far) => (near) => () => [far, near];
    const variables = closureOf(outer('body')(schema));
    expect([...variables.keys()].slice(0, 2)).toEqual(['near', 'far']);
    expect(variables.get('near')).toBe(schema);
    expect(variables.has('process')).toBe(false);
  });

  it('lets an inner name hide an outer one', () => {
    const make = new Function('name', 'return [() => name, ((name) => () => name)("inner")]');
    expect(make('outer').map((fn) => closureOf(fn).get('name'))).toEqual(['outer', 'inner']);
  });

  it('sees the present value', () => {
    let count = 1;
    const read = () => count;
    expect(closureOf(read).get('count')).toBe(1);
    count = 2;
    expect(closureOf(read).get('count')).toBe(2);
  });

  it('runs no getter and no proxy trap', () => {
    const touched = jest.fn();
    const proxy = new Proxy({}, new Proxy({}, { get: touched }));
    const lazy = Object.defineProperty({}, 'value', { get: touched, enumerable: true });
    const fn = new Function('proxy', 'lazy', 'with (lazy) return () => [proxy, lazy, value]')(proxy, lazy);
    Object.defineProperty(fn, 'own', { get: touched, enumerable: true });
    expect(closureOf(fn).get('proxy') === proxy).toBe(true);
    expect(touched).not.toHaveBeenCalled();
  });

  it('looks through bound functions and proxies', () => {
    const fn = (
      (held) => () =>
        held
    )(7);
    expect(closureOf(fn.bind(null)).get('held')).toBe(7);
    expect(closureOf(new Proxy(fn, {})).get('held')).toBe(7);
  });

  it('copes with native functions and variables that are not yet set', () => {
    expect(closureOf(Math.max).size).toBe(0);
    const early = new Function('const read = () => late; return read; const late = 1;')();
    expect(closureOf(early).get('late')).toBeUndefined();
  });

  it('shares one session within a tick, and closes it', async () => {
    const disconnect = jest.spyOn(Session.prototype, 'disconnect');
    closureOf(() => 1);
    closureOf(() => 2);
    await Promise.resolve();
    expect(disconnect).toHaveBeenCalledTimes(1);
  });

  it('gives nothing where the inspector is denied', () => {
    jest.spyOn(Session.prototype, 'connect').mockImplementation(() => {
      throw Object.assign(new Error('Access to this API has been restricted'), { code: 'ERR_ACCESS_DENIED' });
    });
    expect(closureOf(() => 1)).toBeUndefined();
  });
});
