import fc from 'fast-check';
import { fingerprint, toolNameOf } from './module-id';

describe('toolNameOf', () => {
  it.each([
    ['api.tasks.list', 'api-tasks-list'],
    ['user_profile.get', 'user_profile-get'],
    ['a'.repeat(64), 'a'.repeat(64)],
  ])('names %s', (id, name) => {
    expect(toolNameOf(id)).toBe(name);
  });

  it('keeps the start and the verb of a long ID, and tells apart two that differ in the middle', () => {
    const names = ['x', 'y'].map((word) =>
      toolNameOf(`api.${'a'.repeat(40)}.${word}.${'b'.repeat(40)}.list`),
    );
    for (const name of names) expect(name).toMatch(/^api-a{23}_[\da-z]{7}_b{23}-list$/);
    expect(names[0]).not.toBe(names[1]);
  });

  it('gives every ID a name that clients accept, and that is its own name', () => {
    const ids = fc.array(fc.stringMatching(/^[a-z][a-z0-9_]{0,20}$/), {
      minLength: 1,
      maxLength: 12,
      size: 'max',
    });
    fc.assert(
      fc.property(ids, (words) => {
        const name = toolNameOf(words.join('.'));
        expect(name).toMatch(/^[a-z][\w-]{0,63}$/);
        expect(toolNameOf(name)).toBe(name);
      }),
      { seed: 1 },
    );
  });
});

describe('fingerprint', () => {
  it.each([
    ['', 0x811c9dc5],
    ['a', 0xe40c292c],
    ['foobar', 0xbf9cf968],
  ])('of %j is its FNV-1a hash', (text, hash) => {
    expect(fingerprint(text)).toHaveLength(7);
    expect(parseInt(fingerprint(text), 36)).toBe(hash);
  });
});
