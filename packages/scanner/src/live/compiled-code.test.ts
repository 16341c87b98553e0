import { transformSync } from '@swc/core';
import ts from 'typescript';
import { BOTH, GIVEN, read, summary } from '../testing/live-samples';

describe('LiveReader on compiled code', () => {
  const MODULES = {
    schemas: `import { Task } from 'given'; export const task = Task; export const check = (data) => task.parse(data);`,
    index: `export * from 'schemas';`,
    main: `import * as all from 'index'; import { check } from 'index'; import { Page } from 'given';
      const wrap = (fn) => async (req, res, next) => { try { await fn(req, res); } catch (error) { next(error); } };
      async function add(req, res, extra = 1) { await null; const { query } = req; Page.parse({ ...query }); res.json(await check(req?.body)); }
      export const handler = wrap(add);`,
  };
  const swc =
    (target, minify = false) =>
    (code) =>
      transformSync(code, {
        swcrc: false,
        minify,
        module: { type: 'commonjs' },
        jsc: { target, ...(minify && { minify: { mangle: true, compress: true } }) },
      }).code;
  const tsc = (target) => (code) =>
    ts.transpile(code, { module: 'commonjs', target, ignoreDeprecations: '6.0' });

  it.each([
    ['swc', swc('es2022')],
    ['swc, minified', swc('es2022', true)],
    ['swc for ES2015', swc('es2015')],
    ['swc for ES5', swc('es5')],
    ['tsc', tsc('es2022')],
    ['tsc for ES2015', tsc('es2015')],
    ['tsc for ES5', tsc('es5')],
  ])('follows a schema through the modules that %s writes', (_name, compile) => {
    const load = (name) => {
      if (name === 'given') return GIVEN;
      const exports = {};
      new Function('exports', 'require', compile(MODULES[name]))(exports, load);
      return exports;
    };
    expect(summary(read(load('main').handler))).toBe(BOTH);
  });
});
