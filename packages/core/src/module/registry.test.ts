import { Registry, toolNameOf } from '..';
import { moduleOf, settle, spyLogger } from '../testing/fixtures';

const [a, b, c] = ['app.a', 'app.b', 'app.c'].map((id) => moduleOf(id));

function watched(modules = []) {
  const logger = spyLogger();
  const registry = new Registry(modules, { logger });
  const changes = [];
  const stop = registry.onChange((change) => changes.push(change));
  return { registry, changes, stop, logger };
}

function sourceOf(...modules) {
  const source = { modules, current: jest.fn(() => source.modules) };
  return source;
}

describe('Registry', () => {
  it.each(['math.add', `${'long.'.repeat(20)}list`])('finds %s by ID and by tool name', (id) => {
    const module = moduleOf(id);
    const registry = new Registry([module]);
    expect(registry.get(id)).toBe(module);
    expect(registry.get(toolNameOf(id))).toBe(module);
    expect(registry.get('constructor')).toBeUndefined();
  });

  it('lists by ID, in the same array until something changes', () => {
    const registry = new Registry([c, a]);
    expect(registry.list()).toBe(registry.list());
    expect(registry.register(b).list()).toEqual([a, b, c]);
  });

  it.each([
    ['the registry', [b, moduleOf('app.a')]],
    ['the same batch', [b, moduleOf('app.b')]],
  ])('adds none of a batch that has an ID twice with %s', (_where, batch) => {
    const { registry, changes } = watched([a]);
    expect(() => registry.register(batch)).toThrow(expect.objectContaining({ code: 'DUPLICATE_MODULE_ID' }));
    expect(registry.list()).toEqual([a]);
    expect(changes).toEqual([]);
  });

  it('refuses a bare definition', () => {
    expect(() => new Registry([{ id: 'raw', execute: () => 1 }])).toThrow('Pass raw through defineModule()');
  });

  it('reports each change once, until the listener leaves', () => {
    const { registry, changes, stop } = watched();
    registry.register([a, b]).register([]);
    expect([registry.unregister('app-a'), registry.unregister('app-a')]).toEqual([true, false]);
    stop();
    registry.register(c);
    expect(changes).toEqual([
      { added: ['app.a', 'app.b'], removed: [] },
      { added: [], removed: ['app.a'] },
    ]);
  });

  it('logs a listener that throws or rejects, and tells the others', async () => {
    const { registry, logger } = watched();
    const seen = [];
    registry.onChange(() => JSON.parse('{'));
    registry.onChange(() => Promise.reject(new Error('down')));
    registry.onChange(() => seen.push(registry.get('app.a')));
    registry.register(a);
    await settle();
    expect(seen).toEqual([a]);
    expect(logger.warn).toHaveBeenCalledTimes(2);
  });
});

describe('Registry.follow', () => {
  it('first asks the source at a look-up', () => {
    const source = sourceOf(a);
    const registry = new Registry().follow(source);
    expect(source.current).not.toHaveBeenCalled();
    expect(registry.get('app.a')).toBe(a);
  });

  it('reports what was added, removed and replaced, and nothing else', () => {
    const { registry, changes } = watched();
    const source = sourceOf(a, b, c);
    registry.follow(source).refresh();
    source.modules = [a, b, c];
    registry.follow(source).refresh();
    const newB = moduleOf('app.b');
    source.modules = [a, newB];
    expect(registry.get('app.b')).toBe(newB);
    expect(changes).toEqual([
      { added: ['app.a', 'app.b', 'app.c'], removed: [] },
      { added: ['app.b'], removed: ['app.b', 'app.c'] },
    ]);
  });

  it('lets a listener read the registry', () => {
    const registry = new Registry().follow(sourceOf(a));
    const seen = [];
    registry.onChange(() => seen.push(registry.list()));
    registry.refresh();
    expect(seen).toEqual([[a]]);
  });

  it('leaves out a module whose ID is taken, with one warning, and never removes the holder', () => {
    const { registry, logger } = watched([a]);
    const source = sourceOf(moduleOf('app.a'), b);
    expect(registry.follow(source).list()).toEqual([a, b]);
    expect(registry.get('app.a')).toBe(a);
    source.modules = [];
    expect(registry.list()).toEqual([a]);
    expect(logger.warn.mock.calls).toEqual([[{}, expect.stringContaining('app.a')]]);
  });
});
