import fc from 'fast-check';
import { readJson } from './read-json';

const headers = { 'content-type': 'application/json', 'transfer-encoding': 'chunked' };
const read = (parsed, maxBytes) => readJson({ caller: { headers }, body: () => ({ parsed }) }, maxBytes);

it('measures what a host has parsed as the bytes of its JSON', async () => {
  const unescaped = fc
    .jsonValue({ stringUnit: 'grapheme' })
    .filter((value) => !JSON.stringify(value).includes('\\'));
  const property = fc.asyncProperty(unescaped, async (value) => {
    const bytes = Buffer.byteLength(JSON.stringify([value]));
    expect(await read([value], bytes)).toEqual([value]);
    await expect(read([value], bytes - 1)).rejects.toMatchObject({ status: 413 });
  });
  await fc.assert(property, { seed: 7 });
});

it('measures it at any depth', async () => {
  const deep = JSON.parse('['.repeat(50_000) + ']'.repeat(50_000));
  await expect(read(deep, 99_999)).rejects.toMatchObject({ status: 413 });
});

it('counts the bytes of a body that a host has read as text', async () => {
  await expect(read('"ééé"', 7)).rejects.toMatchObject({ status: 413 });
});
