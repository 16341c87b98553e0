import { compileFunction } from 'node:vm';
import fc from 'fast-check';
import { MARKER, markWaits, withoutMarks } from './mark-waits';

const mark = (code) => markWaits(code, 'commonjs', 1).code;
const usesIn = (body) => [...mark(`async () => { ${body} }`).matchAll(/,"(\w*)"\)/g)].map(([, uses]) => uses);

test.each([
  ['await a();', ['']],
  ['const b = await a();', ['u']],
  ['const { rows: [b] } = await a();', ['ui']],
  ['a().then(() => b());', ['t']],
  ['a().then(([b]) => b);', ['tui']],
  ['try { b = await a(); } catch { b = 1; }', ['uf']],
  ['try { b = await a(); } catch { process.exit(1); }', ['u']],
  ['try { b = await a(); app.listen(b); } catch (error) { log(error); }', ['u']],
  ['try { await a(); } catch { log(); }', ['']],
  ['b = a().then((c) => c).catch(() => 1);', ['tuf']],
  ['await import("a"); import("b").then(c); await Promise.resolve().then(() => require("d"));', []],
  ['a?.b().then(c);', []],
])('%s is marked with %j', (body, uses) => {
  expect(usesIn(body)).toEqual(uses);
});

test('each insertion has its line and column', () => {
  const { insertions } = markWaits('a;\r\n  b.then(c);', 'commonjs', 1);
  expect(insertions.map(({ line, column }) => `${line}:${column}`)).toEqual(['1:2', '1:3']);
});

test('code that does not parse is left as it is', () => {
  expect(mark('await = (')).toBe('await = (');
});

test('marked code gives the same result on the same lines, and reads as it was written', async () => {
  const { expression } = fc.letrec((tie) => ({
    expression: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom('1', '"await x.then("', '(2, 3)', '`${await 4}`'),
      tie('expression').map((a) => `(await\n(${a}))`),
      tie('expression').map((a) => `await(async()=>{return(soon(${a})).then(String)})()`),
      fc
        .tuple(tie('expression'), tie('expression'))
        .map(([a, b]) => `await soon(${a}).then(async (c) => c + ${b}).then(soon)`),
    ),
  }));
  const run = (code) =>
    compileFunction(code, ['soon', MARKER])(
      async (value) => value,
      () => (value) => value,
    );
  const property = fc.asyncProperty(expression, async (text) => {
    const code = `return (async () => ${text})();`;
    const marked = mark(code);
    expect(withoutMarks(marked)).toBe(code);
    expect(marked.split('\n')).toHaveLength(code.split('\n').length);
    expect(await run(marked)).toBe(await run(code));
  });
  await fc.assert(property, { seed: 12 });
});
