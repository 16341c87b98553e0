import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CacheFolder, userCachePath } from './cache-folder';
import { digestCode } from './digest';
import { DiskCache } from './disk-cache';

const root = fs.mkdtempSync(join(tmpdir(), 'x-scan-'));
afterAll(() => fs.rmSync(root, { recursive: true }));
afterEach(() => jest.restoreAllMocks());

const newFolder = () => fs.mkdtempSync(join(root, 'folder-'));
const newPath = () => join(newFolder(), 'x-scan');
const open = (path, { build = '1', maxBytes = undefined } = {}) =>
  new DiskCache('test', () => [build], new CacheFolder(path, maxBytes));
const entriesIn = (path) =>
  fs.readdirSync(path).flatMap((name) => (name.startsWith('test-') ? join(path, name) : []));

test('a result is made once for a key and a build', () => {
  const path = newPath();
  expect(open(path).remember(['a'], () => ({ text: 'é' }))).toEqual({ text: 'é' });
  expect(open(path).remember(['a'], () => 'again')).toEqual({ text: 'é' });
  expect(open(path).remember(['b'], () => 'other key')).toBe('other key');
  expect(open(path, { build: '2' }).remember(['a'], () => 'other build')).toBe('other build');
});

test('a result that is no longer current is replaced', () => {
  const cache = open(newPath());
  const isNew = (stored) => stored === 'new';
  cache.remember('key', () => 'old');
  expect(cache.remember('key', () => 'new', isNew)).toBe('new');
  expect(cache.remember('key', () => 'newer', isNew)).toBe('new');
});

describe('a result of work on files', () => {
  const read = (folder) => ({
    own: fs.readFileSync(join(folder, 'own.ts'), 'utf8'),
    packaged: fs.readFileSync(join(folder, 'node_modules/types.d.ts'), 'utf8'),
    hasConfig: fs.existsSync(join(folder, 'tsconfig.json')),
    listed: fs.readdirSync(join(folder, 'listed')),
  });

  test.each([
    ['a file is edited', 'own.ts', 0],
    ['a package that was just installed is edited', 'node_modules/types.d.ts', 0],
    ['an older package is replaced', 'node_modules/types.d.ts', 60_000],
    ['a file that was looked for appears', 'tsconfig.json', 0],
    ['a listed folder gains a file', 'listed/new.ts', 0],
  ])('holds until %s', (_, changed, age) => {
    const [cache, folder] = [open(newPath()), newFolder()];
    for (const name of ['node_modules', 'listed']) fs.mkdirSync(join(folder, name));
    for (const name of ['own.ts', 'node_modules/types.d.ts']) fs.writeFileSync(join(folder, name), 'old');
    jest.spyOn(Date, 'now').mockReturnValue(Date.now() + age);
    // Through another result, which passes its files on.
    const make = jest.fn(() => cache.rememberWithFiles('inner', () => read(folder)));
    cache.rememberWithFiles('inner', () => read(folder));
    cache.rememberWithFiles('outer', make);
    fs.writeFileSync(join(folder, 'unread.ts'), '');
    cache.rememberWithFiles('outer', make);
    expect(make).toHaveBeenCalledTimes(1);

    fs.writeFileSync(join(folder, changed), age ? 'newer' : 'new');
    expect(cache.rememberWithFiles('outer', make)).toEqual(read(folder));
    expect(make).toHaveBeenCalledTimes(2);
  });

  test('leaves node:fs as it was, also if the work throws', () => {
    const { readFileSync } = fs;
    expect(() => open(newPath()).rememberWithFiles('key', () => read(newFolder()))).toThrow('ENOENT');
    expect(fs.readFileSync).toBe(readFileSync);
  });
});

test.each([
  ['emptied', () => ''],
  ['cut short', (text) => text.slice(0, -3)],
  ['altered', (text) => text.replace('right', 'wrong')],
])('an entry that was %s is made again', (_, damage) => {
  const path = newPath();
  open(path).remember('key', () => 'right');
  const [file] = entriesIn(path);
  fs.writeFileSync(file, damage(fs.readFileSync(file, 'utf8')));
  expect(open(path).remember('key', () => 'again')).toBe('again');
  expect(open(path).remember('key', () => 'once more')).toBe('again');
});

test('a folder that cannot be made, or is deleted while in use, fails nothing', () => {
  const blocked = newPath();
  fs.writeFileSync(blocked, '');
  expect(open(blocked).remember('key', () => 'made')).toBe('made');

  const path = newPath();
  const cache = open(path);
  cache.remember('key', () => 'first');
  fs.rmSync(path, { recursive: true });
  expect(cache.remember('key', () => 'second')).toBe('second');
});

test('it is private, and a folder that others can write to is not used', () => {
  const path = newPath();
  open(path).remember('key', () => 'stored');
  expect([path, ...entriesIn(path)].map((each) => fs.statSync(each).mode & 0o777)).toEqual([0o700, 0o600]);
  fs.chmodSync(path, 0o777);
  expect(open(path).remember('key', () => 'made')).toBe('made');
});

test('it writes while the functions of node:fs are replaced', () => {
  const path = newPath();
  for (const name of ['mkdirSync', 'writeSync', 'writeFileSync', 'renameSync']) {
    jest.spyOn(fs, name).mockImplementation(() => {
      throw new Error('held back');
    });
  }
  open(path).remember('key', () => 'stored');
  expect(open(path).remember('key', () => 'again')).toBe('stored');
});

test('over many runs it stays within its size, and drops what was used longest ago', () => {
  const path = newPath();
  const maxBytes = 400_000;
  const large = () => 'x'.repeat(10_000);
  open(path).remember('old', large);
  fs.utimesSync(entriesIn(path)[0], 1, 1);
  for (let key = 0; key < 100; key++) {
    open(path, { maxBytes }).remember(key, large);
    expect(entriesIn(path).reduce((sum, file) => sum + fs.statSync(file).size, 0)).toBeLessThan(maxBytes);
  }
  expect(open(path).remember('old', () => 'again')).toBe('again');
  expect(open(path).remember(99, () => 'again')).toHaveLength(10_000);
});

test('a folder that is lent out is trimmed with the rest', () => {
  const path = newPath();
  const lend = () => new CacheFolder(path, 400_000).lend('other', 10_000);
  const lent = join(lend(), 'deep');
  fs.mkdirSync(lent, { recursive: true });
  for (let run = 0; run < 100; run++) {
    lend();
    fs.writeFileSync(join(lent, String(run)), Buffer.alloc(10_000));
  }
  expect(fs.readdirSync(lent).length).toBeLessThanOrEqual(40);
});

test('builds are told apart by their code, wherever they lie', () => {
  const digestBuild = (code) => {
    const folder = newFolder();
    fs.mkdirSync(join(folder, 'deep'));
    fs.writeFileSync(join(folder, 'deep', 'file.js'), code);
    return digestCode(folder);
  };
  expect(digestBuild('one')).toBe(digestBuild('one'));
  expect(digestBuild('one')).not.toBe(digestBuild('two'));
});

test("it lies in the platform's cache folder, and never in a home that is a project", () => {
  const HOME = newFolder();
  expect(userCachePath({ HOME, XDG_CACHE_HOME: '/caches' }, 'linux')).toBe('/caches/x-scan');
  expect(userCachePath({ HOME, XDG_CACHE_HOME: 'relative' }, 'linux')).toBe(`${HOME}/.cache/x-scan`);
  expect(userCachePath({ HOME }, 'darwin')).toBe(`${HOME}/Library/Caches/x-scan`);
  expect(userCachePath({ HOME, LOCALAPPDATA: '/local' }, 'win32')).toBe('/local/x-scan');
  fs.writeFileSync(join(HOME, 'package.json'), '{}');
  expect(userCachePath({ HOME }, 'linux')).toBe(join(tmpdir(), `x-scan-cache-${process.getuid()}`));
});
