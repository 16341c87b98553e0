import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const read = (...path) => readFileSync(join(__dirname, ...path), 'utf8').replaceAll('\r\n', '\n');

const guide = read('../../../docs/writing-an-adapter.md');
const listings = [...guide.matchAll(/^```ts\n(?:\/\/ (\S+)\n)?(.*?)^```$/gms)];

test('the guide shows each file of the adapter, and no other code', () => {
  const files = readdirSync(__dirname).filter((name) => !/^index\.ts$|\.test\.ts$/.test(name));
  expect(listings.map(([, file]) => file).sort()).toEqual(files.sort());
});

test.each(listings.map(([, file, code]) => [file, code]))('it shows %s as it is', (file, code) => {
  expect(code).toBe(read(file));
});
