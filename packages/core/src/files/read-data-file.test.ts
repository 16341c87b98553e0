import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readDataFile } from './read-data-file';

const folder = mkdtempSync(join(tmpdir(), 'dé jà '));
afterAll(() => rmSync(folder, { recursive: true }));

function read(name, content, options) {
  writeFileSync(join(folder, name), content);
  return readDataFile(join(folder, name), options);
}

const value = { name: 'café', rules: [{ effect: 'allow' }] };
const TEXTS = {
  'a.yaml': 'name: café\nrules:\n  - effect: allow\n',
  'a.json': '{ "name": "café",\n"rules": [\n{ "effect": "allow" }] }',
};

describe.each(Object.entries(TEXTS))('%s', (name, text) => {
  test.each([
    ['plain', text],
    ['a byte-order mark', `\ufeff${text}`],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16, big-endian and unmarked', Buffer.from(text, 'utf16le').swap16()],
  ])('%s gives the same value and lines', (_form, content) => {
    const file = read(name, content);
    expect(file.value).toEqual(value);
    expect(file.faultAt(['rules', 0, 'effect'], 'No.').message).toBe(`${join(folder, name)}:3: No.`);
    expect(file.faultAt(['name', 'absent'], 'No.').message).toContain(':1: No.');
  });
});

test.each([
  ['a.yml', '---\n# note\n---\n<<: &base { name: café }\nrules: [{ effect: allow }]\n---\n', value],
  ['a.json', '// note\n{ "name": "café", "rules": [{ "effect": "allow" },], }', value],
  ['a.yaml', '# nothing\n', undefined],
])('%s: %j', (name, text, expected) => {
  expect(read(name, text).value).toEqual(expected);
});

const bomb = Array.from({ length: 12 }, (_, n) => `a${n}: &a${n} [${Array(9).fill(n ? `*a${n - 1}` : 'x')}]`);

test.each([
  ['a.yaml', Buffer.from('a: 1\nb: café', 'latin1'), /a\.yaml:2: This is not UTF-8/],
  ['a.yaml', 'a: 1\na: 2', /a\.yaml:2: .*unique/],
  ['a.yaml', 'a: 1\n---\nb: 2', /a\.yaml:2: A second document/],
  ['a.yaml', bomb.join('\n'), /aliases cannot be expanded/],
  ['a.yaml', 'a: &a [*a]', /aliases cannot be expanded/],
  ['a.json', '{ "a": 1\n"b": 2 }', /a\.json:2: This is not valid JSON: comma expected/],
  ['a.json', ' '.repeat(1024 * 1024 + 1), /limit of 1 MiB/],
])('a faulty %s is refused (%#)', (name, content, message) => {
  expect(() => read(name, content, { maxBytes: 1024 * 1024 })).toThrow(message);
});

test('a missing file and a folder are told apart', () => {
  expect(() => readDataFile(join(folder, 'none.yaml'))).toThrow(/none\.yaml: There is no such file/);
  expect(() => readDataFile(folder)).toThrow(/not a file/);
});

test.each([
  ['```yaml\nname: a\nrules: []\n```\n', ':1: This line is a Markdown fence (```)'],
  ['Here it is:\n\n```\nname: a\n```\n', ':3: This line is a Markdown fence'],
  ['name:\u00a0a\nrules: []\n', ':1: This line has a no-break space (U+00A0)'],
  ['rules:\n  - effect:\u00a0deny\n', ':2: This line has a no-break space'],
  ['rules:\n\u00a0\u00a0effect: deny\n', ':2: This line has a no-break space'],
  ['rules:\n  -\u202fdeny\n', ':2: This line has a no-break space (U+202F)'],
])('pasted YAML such as %j gets a message that names the cause', (text, message) => {
  expect(() => read('a.yaml', text)).toThrow(message);
});

test.each([
  ['a: Note:\u00a0b', 'Note:\u00a0b'],
  ['a: b\n  c:\u00a0d', 'b c:\u00a0d'],
  ['a: |\n  ```\n  b:\u00a0c', '```\nb:\u00a0c\n'],
])('in the text of %j, both are meant', (text, a) => {
  expect(read('a.yaml', text).value).toEqual({ a });
});

test.each([
  ['```json\n{}\n```', ':1: This line is a Markdown fence'],
  ['{\n"a":\u00a01}', ':2: This line has a no-break space'],
])('so does pasted JSON such as %j', (text, message) => {
  expect(() => read('a.json', text)).toThrow(message);
});
