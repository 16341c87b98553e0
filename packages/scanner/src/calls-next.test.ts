import { callsNext } from './calls-next';

test.each([
  ['(req, res, next) => next()', true],
  ['async function load({ params, query }, res, $n) { await $n(); }', true],
  ['(req, res, next) => { if (!req.user) return next("route"); res.end(); }', true],
  ['(req, res, next) => next(new Error("no"))', false],
  ['(req, res, next) => work(req).catch(next)', false],
  ['(req, res, next) => { /* next() */ res.json(cursor.next()); }', false],
  ['(req, res) => res.end()', false],
])('%s: %s', (source, expected) => {
  expect(callsNext((0, eval)(`(${source})`), 2)).toBe(expected);
});
