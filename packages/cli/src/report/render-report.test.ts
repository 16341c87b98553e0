import { stripVTControlCharacters } from 'node:util';
import fc from 'fast-check';
import stringWidth from 'string-width';
import { printableJson } from '../text/printable';
import { renderReport } from './render-report';

const list = {
  toolName: 'tasks-list',
  method: 'GET',
  path: '/tasks',
  description: 'List the tasks that are still open\n\nMore detail.',
  annotations: { readonly: true },
  inputSchema: { properties: { page: {} } },
  inputs: [{ in: 'query', source: 'handler' }],
  open: ['query'],
};
const remove = {
  toolName: 'tasks-delete',
  method: 'DELETE',
  path: '/任务/:id',
  description: 'Delete one (DELETE /任务/:id)',
  annotations: { destructive: true },
  inputSchema: { properties: { id: {} }, required: ['id'] },
  inputs: [{ in: 'path', source: 'path' }],
  open: [],
};

const render = (modules, terminal = {}) =>
  renderReport(
    { apps: [{ framework: 'nest', entry: 'src/main.ts' }], modules, warnings: [{}], approximateTokens: 1234 },
    {
      color: false,
      ...terminal,
    },
  );

test('the table lines up, wide characters included', () => {
  expect(render([list, remove]).split('\n')).toEqual([
    'NestJS app in src/main.ts',
    '',
    'METHOD  PATH       TOOL          INPUTS  FROM        DESCRIPTION',
    'GET     /tasks     tasks-list    page?   handler +?  List the tasks that are still open',
    'DELETE  /任务/:id  tasks-delete  id      path        Delete one',
    '',
    '2 tools · 1 read-only · 1 destructive · about 1,200 tokens · 1 warning',
    expect.stringContaining('1 of 2 routes fully known'),
    expect.stringContaining('--openapi'),
    '',
  ]);
});

test('colour changes nothing else', () => {
  const colored = render([list, remove], { color: true });
  expect(colored).toContain('\x1b[31mDELETE');
  expect(stripVTControlCharacters(colored)).toBe(render([list, remove]));
});

test('a narrow terminal loses description and inputs, never a path or a name', () => {
  const rowAt = (columns) => render([list], { columns }).split('\n')[3];
  expect(rowAt(62)).toBe('GET     /tasks  tasks-list  page?   handler +?  List the task…');
  expect(stringWidth(rowAt(62))).toBe(62);
  expect(rowAt(52)).toBe('GET     /tasks  tasks-list  page?   handler +?');
  expect(rowAt(10)).toBe('GET     /tasks  tasks-list  handler +?');
});

test("the app's text cannot command the terminal or add rows", () => {
  const piece = fc.constantFrom('\x1b', '[2J', ']0;x', '\x07', '\x9b', '\r', '\n', '\b', '\u202e', 'a');
  const unsafe = /(?!\n)[\p{Cc}\u202e]/u;
  const property = fc.property(fc.string({ unit: piece }), (text) => {
    const module = { ...list, path: text, description: text, inputSchema: { properties: { [text]: {} } } };
    expect(render([module])).not.toMatch(unsafe);
    expect(render([module]).split('\n')).toHaveLength(9);
    expect(printableJson(module)).not.toMatch(unsafe);
    expect(JSON.parse(printableJson(module))).toEqual(module);
  });
  fc.assert(property, { seed: 1 });
});
