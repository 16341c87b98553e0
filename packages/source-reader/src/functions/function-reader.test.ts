import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { functionReader } from './function-reader';

const folder = realpathSync(mkdtempSync(join(tmpdir(), 'x-scan-')));
afterAll(() => rmSync(folder, { recursive: true }));

const file = join(folder, 'tools.ts');
writeFileSync(join(folder, 'other.ts'), '/** From elsewhere. */ export function moved(id: string) {}');
writeFileSync(
  file,
  `import type { ModuleContext as Call } from '@x/core';
  export { moved as renamed } from './other';
  interface Node { at?: Date | null; children: Node[] }
  interface Context { topic: string }

  /**
   * Search the notes.
   * @param text - What to look for
   * @returns The hits
   * @example Two hits
   * { text: 'milk', limit: 2 }
   * @example search('milk')
   */
  export async function search(text: string, call: Call, limit = 10, order?: 'new' | 'old'): Promise<{ ids: number[] }> {}
  /** @param options.page Counted from 1 */
  export const list = ({ page }: { page: number; since?: Date; onEach?: () => void }) => page;
  /** Sum. */
  export default (scale: bigint, ...values: number[]): bigint => scale;
  export function plant(tree: Node, label: string | Date): string | undefined {}
  export function ask(context: Context, depth: number) {}
  export function takesMap(byId: Map<string, number>) {}
  export function takesCallback(done: () => void) {}
  export function destructures({ a }: { a: number }, b: number) {}
  export function twice(a: string): string;
  export function twice(a: number): number;
  export function twice(a: any) {}
  declare function logged<A extends unknown[]>(inner: (...args: A) => void): (...args: A) => void;
  export const wrapped = logged((id: string, page?: number) => {});
  export const rate = 2;`,
);
const reader = functionReader([file]);
const read = (name) => reader(file, name);

test('each parameter is an input, but for the context', () => {
  const { description, inputSchema, outputSchema, examples, argumentsOf } = read('search');
  expect(description).toBe('Search the notes.');
  expect(inputSchema).toEqual({
    type: 'object',
    properties: {
      text: { type: 'string', description: 'What to look for' },
      limit: { type: 'number', default: 10 },
      order: { type: 'string', enum: ['new', 'old'] },
    },
    required: ['text'],
    additionalProperties: false,
  });
  expect(outputSchema).toMatchObject({ description: 'The hits', required: ['ids'] });
  expect(examples).toEqual([{ title: 'Two hits', inputs: { text: 'milk', limit: 2 } }]);
  expect(argumentsOf({ text: 'a', order: 'new' }, 'context')).toEqual(['a', 'context', undefined, 'new']);
  expect(read('ask').inputSchema.required).toEqual(['context', 'depth']);
});

test('a wrapper keeps the parameters of what it wraps', () => {
  const { inputSchema, argumentsOf } = read('wrapped');
  expect(inputSchema).toMatchObject({ properties: { page: { type: 'number' } }, required: ['id'] });
  expect(argumentsOf({ id: 'a', page: 2 })).toEqual(['a', 2]);
});

test('a sole object gives its properties', () => {
  const { inputSchema, obstacle, argumentsOf } = read('list');
  expect(obstacle).toBeUndefined();
  expect(inputSchema.properties).toEqual({
    page: { type: 'number', description: 'Counted from 1' },
    since: { type: 'string', format: 'date-time' },
  });
  expect(argumentsOf({ page: 1, since: '2026-01-31' })).toEqual([{ page: 1, since: new Date('2026-01-31') }]);
  expect(() => argumentsOf({ page: 1, since: '01/02/2026' })).toThrow('"01/02/2026" is not a date');
});

test('arguments have the types that the function asks for', () => {
  expect(read('default').argumentsOf({ scale: 2, values: [3, 4] })).toEqual([2n, 3, 4]);
  const tree = (at) => ({ at: null, children: [{ at, children: [] }] });
  const day = '2026-01-31';
  expect(read('plant').argumentsOf({ tree: tree(day), label: day })).toEqual([tree(new Date(day)), day]);
});

test('an output is held only to a written type that its JSON always fits', () => {
  expect(['list', 'default', 'plant'].map((name) => read(name).outputSchema)).toEqual(
    Array(3).fill(undefined),
  );
});

test('finds comments on every form of export', () => {
  expect(['renamed', 'default', 'plant'].map((name) => read(name).description)).toEqual([
    'From elsewhere.',
    'Sum.',
    undefined,
  ]);
  expect(read('rate')).toBeUndefined();
});

test.each([
  ['takesMap', 'it takes Map<string, number>'],
  ['takesCallback', 'it takes () => void'],
  ['destructures', 'a parameter is destructured'],
  ['twice', 'it has overloads'],
])('says why %s cannot be called with JSON', (name, obstacle) => {
  expect(read(name).obstacle).toContain(obstacle);
});
