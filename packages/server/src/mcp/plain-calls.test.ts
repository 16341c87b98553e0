import { isPlainCall } from './plain-calls';

const VERSION = 'io.modelcontextprotocol/protocolVersion';
const CAPABILITIES = 'io.modelcontextprotocol/clientCapabilities';
const HEADERS = { 'mcp-protocol-version': '2026-07-28', 'mcp-method': 'tools/call', 'mcp-name': 'add' };

const callWith = (members = {}, meta = {}) => ({
  jsonrpc: '2.0',
  id: 1,
  method: 'tools/call',
  params: { name: 'add', _meta: { [VERSION]: '2026-07-28', [CAPABILITIES]: {}, ...meta } },
  ...members,
});

test.each([
  ['no id', callWith({ id: undefined })],
  ['a null id', callWith({ id: null })],
  ['a fraction as its id', callWith({ id: 1.5 })],
  ['another JSON-RPC version', callWith({ jsonrpc: '1.0' })],
  ['another method', callWith({ method: 'tools/list' })],
  ['an unknown member', callWith({ extra: true })],
  ['no envelope', callWith({ params: { name: 'add' } })],
  ['another revision', callWith({}, { [VERSION]: '2027-01-01' })],
  ['malformed capabilities', callWith({}, { [CAPABILITIES]: 7 })],
])('a call with %s is not plain, though a good one came first', (_fault, call) => {
  expect(isPlainCall(callWith(), HEADERS)).toBe(true);
  expect([isPlainCall(call, HEADERS), isPlainCall(call, HEADERS)]).toEqual([false, false]);
});

test('a call whose frame is too large or too deep to keep is still judged', () => {
  const deep = JSON.parse(`${'['.repeat(100_000)}${']'.repeat(100_000)}`);
  for (const note of ['x'.repeat(10_000), deep]) {
    expect(isPlainCall(callWith({}, { note }), HEADERS)).toBe(true);
    expect(isPlainCall(callWith({ jsonrpc: '1.0' }, { note }), HEADERS)).toBe(false);
  }
});
