import { z } from 'zod';
import { ModuleResult } from '..';
import { executorOf, moduleOf } from '../testing/fixtures';

const PNG = 'iVBORw0KGgo=';
const image = { type: 'image', contentType: 'image/png', base64: PNG };
const text = (text) => ({ type: 'text', text });
const written = (json) => ({ output: JSON.parse(json), content: [text(json)] });

async function shown(init, change, rest = {}) {
  const module = moduleOf('a', { execute: () => new ModuleResult(init), ...rest });
  const middleware = change ? [{ after: (_id, _inputs, output) => change(output) }] : [];
  return (await executorOf([module], { middleware }).invoke('a')).content;
}

describe("a module's own content", () => {
  const init = () => ({ output: { id: 1, iban: 'DE89' }, content: [text('Account DE89'), image] });

  it('stays while the output is the same', async () => {
    expect(await shown(init(), (output) => ({ ...output }))).toEqual(init().content);
  });

  it.each([
    ['a schema', undefined, { outputSchema: z.object({ id: z.number() }) }],
    ['a hook', ({ id }) => ({ id }), {}],
    ['a hook, in place', (output) => void delete output.iban, {}],
  ])('keeps its files, and not its text, where a field is stripped by %s', async (_by, change, rest) => {
    expect(await shown(init(), change, rest)).toEqual([text('{"id":1}'), image]);
  });

  it('goes whole where the output is replaced', async () => {
    expect(await shown(init(), () => ({ denied: true }))).toEqual([text('{"denied":true}')]);
  });

  it('follows a file that a hook changes or empties', async () => {
    const file = { output: { contentType: 'image/png', base64: PNG }, structured: false, content: [image] };
    expect(await shown(file, () => ({ contentType: 'image/gif', base64: 'R0lGODlh' }))).toEqual([
      { type: 'image', contentType: 'image/gif', base64: 'R0lGODlh' },
    ]);
    expect(await shown(file, ({ contentType }) => ({ contentType }))).toEqual([
      text('{"contentType":"image/png"}'),
    ]);
  });
});

describe('IDs that round to one number', () => {
  const [a, b, c] = ['1234567890123456781', '1234567890123456782', '1234567890123456783'];
  const json = `[{"id":${a},"n":"a"},{"id":${b},"n":"b"},{"id":${c},"n":"c"}]`;

  it.each([
    [(rows) => rows.map(({ id }) => ({ id })), [a, b, c]],
    [(rows) => rows.map((row) => ({ ...row, n: '*' })), [a, b, c]],
    [(rows) => rows.toReversed(), [c, b, a]],
    [(rows) => ({ second: rows[1] }), [b]],
  ])('keep their digits through %s', async (change, ids) => {
    const [part] = await shown(written(json), change);
    expect(part.text.match(/(?<=:)\d+/g)).toEqual(ids);
  });
});

it.each([
  ['image/jpg', 'AQID', { type: 'image', contentType: 'image/jpeg', base64: 'AQID' }],
  ['image/jpeg', PNG, image],
  ['image/png', `data:image/png;base64,${PNG}`, image],
  [
    'image/tiff',
    'SUkq',
    { type: 'resource', uri: 'x-scan:image', contentType: 'image/tiff', base64: 'SUkq' },
  ],
])('shows an %s of %s as a model takes it', (contentType, base64, expected) => {
  expect(new ModuleResult({ content: [{ type: 'image', contentType, base64 }] }).content).toEqual([expected]);
});

it('reports no fields of a chunk that a schema or a hook has yet to see', async () => {
  const progressOf = async (rest, middleware) => {
    async function* execute() {
      yield* [{ id: 1, iban: 'DE89' }, 'Half way'];
    }
    const reports = [];
    await executorOf([moduleOf('a', { execute, ...rest })], { middleware }).call(
      'a',
      {},
      { reportProgress: (report) => reports.push(report.message) },
    );
    return reports;
  };
  expect(await progressOf({}, [])).toEqual(['{"id":1,"iban":"DE89"}', 'Half way']);
  expect(await progressOf({}, [{ after() {} }])).toEqual([undefined, 'Half way']);
  expect(await progressOf({ outputSchema: z.array(z.unknown()) }, [])).toEqual([undefined, 'Half way']);
});
