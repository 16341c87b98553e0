import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArguments } from '../arguments/parse-arguments';
import { chooseApps } from '../choose-apps';
import { initConfig } from './init-config';
import { showConfig } from './show-config';
import { inFolder } from './testing/in-folder';

const FIXTURES = join(__dirname, 'fixtures');
const parse = (line, env = {}) => parseArguments(Array.isArray(line) ? line : line.split(' '), env);
const wrongUsage = (message) =>
  expect.objectContaining({ exitCode: 2, message: expect.stringContaining(message) });

describe('kept samples', () => {
  test('one app', () => {
    const env = { SHOP_TOKEN: 't', JWT_SECRET: 's' };
    expect(parse(['serve', '--config', join(FIXTURES, 'x-scan.yaml')], env).settings).toMatchObject({
      entry: join(FIXTURES, 'src', 'main.ts'),
      framework: 'nest',
      loadTimeout: 45,
      openapi: join(FIXTURES, 'docs', 'openapi.yaml'),
      skipSource: true,
      logLevel: 'WARNING',
      include: ['^/api', 'v\\d{1,2}'],
      exclude: ['^/api/admin'],
      tags: ['public'],
      prefix: 'shop',
      readOnly: true,
      markedOnly: true,
      outputSchemas: true,
      modulePrefix: 'shop',
      bindings: join(FIXTURES, 'bindings'),
      extensionsDir: join(FIXTURES, 'modules'),
      headers: { authorization: 'Bearer t', 'x-shop': 'Café' },
      forwardHeaders: ['x-tenant'],
      timeout: 2.5,
      validateInputs: true,
      transport: 'streamable-http',
      host: '0.0.0.0',
      port: 9000,
      allowedHosts: ['api.example.com'],
      allowedOrigins: ['https://app.example.com'],
      name: 'shop',
      version: '1.10',
      toolSearch: true,
      pinnedTools: ['shop.orders.list'],
      maxResultBytes: 2 ** 21,
      dynamic: true,
      apiKeys: join(FIXTURES, 'keys.yaml'),
      jwtSecret: 's',
      jwtAudience: ['shop'],
      authorizationServers: ['https://login.example.com'],
      auditLog: join(FIXTURES, 'logs', 'audit.jsonl'),
      metricsCollector: true,
      metricsBuckets: [0.1, 1],
      samplingRate: 0.25,
    });
  });

  test('several apps', () => {
    const { settings, apps } = parse('serve', { XSCAN_CONFIG: join(FIXTURES, 'several-apps.yaml') });
    const headers = { 'x-via': 'x-scan', 'x-api-key': 'shop-key' };
    expect(settings.exclude).toEqual(['admin']);
    expect(apps.map((app) => app.settings)).toMatchObject([
      {
        entry: join(FIXTURES, 'services', 'shop'),
        modulePrefix: 'shop',
        exclude: ['debug'],
        loadTimeout: 10,
        headers,
      },
      { modulePrefix: 'billing', framework: 'hono', loadTimeout: 20, headers },
      { entry: join(FIXTURES, 'services', 'links'), modulePrefix: undefined },
    ]);
    expect(apps[2].settings.headers).toEqual({ 'x-via': 'x-scan' });
  });
});

test("flags beat our variables, which beat apcore's, the file and the defaults", () => {
  inFolder({ 'x-scan.yml': 'port: 4\nhost: file\nserverName: file\nserverVersion: file\nreadOnly: true\n' });
  const env = { XSCAN_PORT: '2', XSCAN_HOST: 'ours', APCORE_HOST: 'apcore', APCORE_SERVER_NAME: 'apcore' };
  expect(parse('serve -t sse -p 1 --no-read-only', env).settings).toMatchObject({
    port: 1,
    host: 'ours',
    name: 'apcore',
    version: 'file',
    readOnly: false,
    timeout: 30,
  });
  expect(parse('serve --no-config').settings.port).toBe(8000);
});

test('the file is found above the working directory and beside the entry, but not outside the project', () => {
  const folder = inFolder({
    'package.json': '{"x-scan": {"openapi": "api.yaml"}}',
    'src/app.js': '',
    'other/package.json': '{}',
    'shop/package.json': '{}',
    'shop/x-scan.yaml': 'prefix: shop',
    'shop/src/app.js': '',
  });
  expect(parse('shop/src/app.js').settings).toMatchObject({ prefix: 'shop', openapi: undefined });
  process.chdir('src');
  expect(parse('scan').settings.openapi).toBe(join(folder, 'api.yaml'));
  process.chdir('../other');
  expect(parse('scan').file).toBeUndefined();
});

test.each([
  ['a byte-order mark and CRLF', '\ufeff# note\r\nprefix: é\r\n'],
  ['UTF-16', Buffer.from('\ufeffprefix: é\n', 'utf16le')],
  ['empty documents and values', '---\n---\nprefix: é\ntags:\ninclude: []\n---\n'],
])('a file with %s is read', (_kind, content) => {
  inFolder({ 'x-scan.yaml': content });
  expect(parse('scan').settings).toMatchObject({ prefix: 'é', tags: undefined, include: undefined });
});

test.each([
  ['\nexlude: [a]', 'x-scan.yaml:2: There is no setting "exlude". Did you mean exclude?'],
  ['read-only: true', 'Did you mean readOnly?'],
  ['name: shop', 'Did you mean serverName?'],
  ['constructor: 1', 'There is no setting "constructor".'],
  [
    'tags: [a]\ntransport: http',
    'x-scan.yaml:2: transport: "http" is not one of stdio, streamable-http, sse. Did you mean streamable-http?',
  ],
  ['include:\n  - a\n  - (b', 'x-scan.yaml:3: include: "(b" is not a regular expression'],
  ['port: [1, 2]', 'x-scan.yaml:1: port: it takes one value'],
  ['port: { a: 1 }', 'port: it takes plain values'],
  ['serverVersion: 1.10', 'serverVersion: it takes text, but this is read as a number. Put it in quotes.'],
  ['- port', 'Settings are keys with values'],
  ['port: 1\nport: 2', 'x-scan.yaml:2: This is not valid YAML'],
  ['apps: { shop: a }', 'x-scan.yaml:1: apps takes a list.'],
  ['entry: a\napps: [b]', 'x-scan.yaml:1: Give either entry or apps.'],
  ['apps:\n  - a\n  - modulePrefix: b', 'x-scan.yaml:3: This app needs an entry'],
  ['apps:\n  - entry: a\n    port: 1', 'x-scan.yaml:3: port: it holds for all apps.'],
  ['prefix: ${NOT_SET}', 'x-scan.yaml:1: prefix: the variable NOT_SET is not set.'],
])('%j is refused with its place', (content, message) => {
  inFolder({ 'x-scan.yaml': content });
  expect(() => parse('scan')).toThrow(wrongUsage(message));
});

test('package.json has lines too, and two files are one too many', () => {
  inFolder({ 'package.json': '{\n"x-scan": {\n"prot": 1}}', 'x-scan.yaml': '' });
  expect(() => parse('scan')).toThrow(wrongUsage('both x-scan.yaml and package.json'));
  expect(() => parse('--config package.json')).toThrow(
    wrongUsage('package.json:3: There is no setting "prot". Did you mean port?'),
  );
  expect(() => parse('--config none.yaml')).toThrow(wrongUsage('--config: there is no file "none.yaml"'));
});

test('a variable in the file is needed only by a command that uses it', () => {
  inFolder({ 'x-scan.yaml': 'jwtSecret: ${SECRET}\nprefix: $${SECRET}' });
  expect(parse('scan').settings.prefix).toBe('${SECRET}');
  expect(() => parse('serve')).toThrow(wrongUsage('SECRET is not set'));
  expect(parse('config').notes).toEqual(['x-scan.yaml:1: jwtSecret: the variable SECRET is not set.']);
});

describe('apps', () => {
  const files = { 'a.js': '', 'b.js': '', 'c.js': '' };
  const chosen = (line) =>
    chooseApps(parse(line)).apps.map(({ shownEntry, settings }) => [shownEntry, settings.exclude]);

  test('a named app keeps what the file says of it, and no flag lifts its filters', () => {
    inFolder({ ...files, 'x-scan.yaml': 'apps: [{ entry: a.js, exclude: [own] }, b.js]' });
    expect(chosen('--exclude flag')).toEqual([
      ['a.js', ['own']],
      ['b.js', ['flag']],
    ]);
    expect(chosen('a.js')).toEqual([['a.js', ['own']]]);
    expect(chosen('--app c.js')).toEqual([['c.js', undefined]]);
    expect(() => chosen('--framework hono')).toThrow(wrongUsage('--framework is about one app'));
  });

  test('there may be none', () => {
    inFolder({ 'none.yaml': 'apps: []' });
    expect(chosen('--config none.yaml')).toEqual([]);
    expect(chosen('--extensions-dir .')).toEqual([]);
    expect(() => chosen('scan')).toThrow('Found no Express, NestJS or Hono app');
  });

  test('a wrong entry is refused with its line', () => {
    inFolder({
      ...files,
      'x-scan.yaml': 'apps:\n- a.js\n- entry: gone/main.js',
      'twice.yaml': 'apps: [a.js, ./a.js]',
    });
    expect(() => chosen('scan')).toThrow(wrongUsage('x-scan.yaml:3: entry: There is no file or folder'));
    expect(() => chosen('--config twice.yaml')).toThrow(wrongUsage('lists a.js twice'));
  });
});

test('--show gives each origin, and no secret', () => {
  inFolder({
    'x-scan.yaml': 'port: 1\njwtSecret: s3cret\napps: [{ entry: a.js, headers: { X-Key: s3cret } }]',
  });
  const env = {
    XSCAN_API_KEY: 'ci:s3cret',
    APCORE_HOST: '::1',
    XSCAN_OTLP_ENDPOINT: 'https://me:s3cret@traces.test/?key=s3cret',
  };
  const table = showConfig(parse('config --show --read-only', env));
  const json = showConfig(parse('config --json --read-only', env));
  expect(table + json).not.toContain('s3cret');
  expect(table).toMatch(/^port +x-scan.yaml:1 +1$/m);
  expect(JSON.parse(json)).toMatchObject({
    file: 'x-scan.yaml',
    settings: {
      readOnly: { value: true, origin: '--read-only' },
      host: { value: '::1', origin: 'APCORE_HOST' },
      jwtSecret: { value: '***', origin: 'x-scan.yaml:2' },
      timeout: { value: 30, origin: 'default' },
      otlpEndpoint: { value: 'https://***@traces.test/?***' },
    },
    apps: [{ headers: { value: { 'x-key': '***' }, origin: 'x-scan.yaml:3' } }],
  });
});

test('--init writes a file that holds the defaults, and replaces nothing', () => {
  const folder = inFolder({ 'app.js': "require('express')().listen(80);" });
  const defaults = parse('config').settings;
  const written = readFileSync(initConfig(undefined), 'utf8');
  expect(() => initConfig(undefined)).toThrow('x-scan.yaml already holds settings');
  expect(() => initConfig('x-scan.yaml')).toThrow('already holds settings');
  expect(readFileSync('x-scan.yaml', 'utf8')).toBe(written);
  expect(parse('config').settings).toEqual({ ...defaults, entry: join(folder, 'app.js') });

  inFolder({ 'x-scan.yaml': written.replace(/^entry.*/m, '').replace(/^# (?=\w+: .* # )/gm, '') });
  expect(parse('config').layers.at(-1).size).toBeGreaterThan(20);
  expect(parse('config').settings).toEqual(defaults);

  inFolder({ 'package.json': '{"x-scan": {}}' });
  expect(() => initConfig(undefined)).toThrow('package.json already holds settings');
});
