import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { flagOf, SETTING_ROWS } from '../settings/settings';
import { parseArguments } from './parse-arguments';

const parse = (line, env = {}) => parseArguments(Array.isArray(line) ? line : line.split(' '), env);

function failureOf(line, env) {
  try {
    parse(line, env);
  } catch (error) {
    return error;
  }
  throw new Error('It was accepted.');
}

test('scan is the default command', () => {
  expect(parse([])).toMatchObject({ command: 'scan', settings: { entry: undefined, json: false } });
  expect(parse('--json app.js')).toEqual(parse('scan app.js --json'));
});

test('flags beat variables, which beat defaults', () => {
  const env = {
    XSCAN_PORT: '1',
    XSCAN_HOST: '::1',
    XSCAN_TAGS: 'a',
    XSCAN_READ_ONLY: 'yes',
    XSCAN_TIMEOUT: '',
  };
  const { settings } = parse('serve -t sse -p 2 --tags b,c --tags d', env);
  expect(settings).toMatchObject({
    port: 2,
    host: '::1',
    tags: ['b', 'c', 'd'],
    readOnly: true,
    timeout: 30,
  });
});

test('a variable of another command is not read', () => {
  expect(parse('scan', { XSCAN_PORT: 'tcp://10.0.0.1:80' }).settings.port).toBe(8000);
});

test('patterns and headers keep their commas and colons', () => {
  const env = { XSCAN_HEADER: 'Cookie: a=1, b=2\r\nX-Time: 10:30' };
  expect(parse('serve --include a{1,2} --include b', env).settings).toMatchObject({
    include: ['a{1,2}', 'b'],
    headers: { cookie: 'a=1, b=2', 'x-time': '10:30' },
  });
});

test("apcore's spellings work", () => {
  expect(parse('serve --source hono -t sse --version 2.1 --log-level debug').settings).toMatchObject({
    framework: 'hono',
    transport: 'sse',
    version: '2.1',
    logLevel: 'DEBUG',
  });
});

test('--timeout limits calls where there are any, and loading elsewhere', () => {
  expect(parse('serve --timeout 2').settings).toMatchObject({ timeout: 2, loadTimeout: 30 });
  expect(parse('--timeout 2').settings.loadTimeout).toBe(2);
});

test.each([
  ['serv', 'Did you mean serve?'],
  ['exprot app.js', 'Did you mean export?'],
  ['--jsno', 'There is no flag --jsno. Did you mean --json?'],
  ['--transport=sse', '--transport is a flag of x-scan serve.'],
  ['--read-only serve', 'Put the flags after the command'],
  ['app.js serve', 'The command comes first'],
  ['start', 'The commands are scan, serve, export,'],
  ['help serv', 'Did you mean serve?'],
  ['-json', 'Did you mean --json?'],
  ['serve --nonsense', 'See x-scan serve --help.'],
  ['serve --read-only=true', '--read-only takes no value.'],
  ['serve --exclude --read-only', '--exclude needs a value, but is followed by the flag --read-only.'],
  ['serve --port', '--port needs a value.'],
  ['serve -p 3000', '--port has no effect on stdio. Add --transport streamable-http.'],
  ['serve --allowed-hosts api.test', '--allowed-hosts has no effect on stdio.'],
  ['--tags=,', '--tags: "," is not a value'],
  ['--include=', '--include: "" is not a value'],
  ['serve --port 80a', '--port: "80a" is not a port'],
  ['serve --port 65536', 'not a port'],
  ['serve -t http', 'Did you mean streamable-http?'],
  ['serve --timeout 0', 'not a number of seconds'],
  ['serve --host=', '--host: "" is not a value'],
  ['-s nestjs', 'Did you mean nest?'],
  ['export --format openai', 'Did you mean openai-tools?'],
  ['--exclude (a', '--exclude: "(a" is not a regular expression (unterminated group).'],
  ['--include *admin*', 'Did you mean .*admin.*?'],
  ['--module-prefix My-Shop', 'not the start of an ID'],
])('%s is wrong usage', (line, message) => {
  expect(failureOf(line)).toMatchObject({ exitCode: 2, message: expect.stringContaining(message) });
});

test('a port is taken where the transport was chosen, by flag or variable', () => {
  expect(parse('serve -p 1', { XSCAN_TRANSPORT: 'sse' }).settings.port).toBe(1);
  expect(parse('serve -p 1 -t stdio').settings.transport).toBe('stdio');
});

test('a bad variable is named', () => {
  expect(failureOf('scan', { XSCAN_READ_ONLY: 'maybe' }).message).toMatch(/^XSCAN_READ_ONLY: "maybe"/);
});

test.each(['Bearer s3cret', 'X-Key: s3cret\nHost: other'])('the bad header %j is not repeated', (header) => {
  for (const flag of ['--header', '--forward-header']) {
    expect(failureOf(['serve', flag, header]).message).not.toContain('s3cret');
  }
});

test('the manual has every flag and variable', () => {
  const docs = join(__dirname, '../../../../docs');
  const pages = readdirSync(docs).filter((name) => name.endsWith('.md'));
  const manual = pages.map((name) => readFileSync(join(docs, name), 'utf8')).join('');
  const names = SETTING_ROWS.flatMap(([name, { variable }]) => [flagOf(name), variable]);
  expect(names.filter((name) => !manual.includes(name))).toEqual([]);
});
