export const LEGACY = '2025-11-25';
export const MODERN = '2026-07-28';

const CLIENT_INFO = { name: 'bench', version: '1.0.0' };
// Editors and chat clients can put a question to their user, which gives a server more to prepare.
const CAPABILITIES = { elicitation: { form: {} } };
const ENVELOPE = {
  'io.modelcontextprotocol/protocolVersion': MODERN,
  'io.modelcontextprotocol/clientInfo': CLIENT_INFO,
  'io.modelcontextprotocol/clientCapabilities': CAPABILITIES,
};

let calls = 0;

/** By protocol: makes the function that calls an operation once, and throws unless the answer is right. */
export const CALLERS = {
  REST: (connection, operation) => async () => {
    const inputs = operation.inputs(++calls);
    const { text } = await connection.send(operation.request(inputs));
    if (text !== JSON.stringify(operation.expected(inputs))) throw wrongAnswer(text);
  },

  async [LEGACY](connection, operation) {
    const params = { protocolVersion: LEGACY, capabilities: CAPABILITIES, clientInfo: CLIENT_INFO };
    const greeting = await post(connection, {}, { id: 0, method: 'initialize', params });
    const headers = { 'mcp-protocol-version': LEGACY, 'mcp-session-id': greeting.headers['mcp-session-id'] };
    await post(connection, headers, { method: 'notifications/initialized' });
    return toolCaller(connection, operation, headers);
  },

  [MODERN](connection, operation) {
    const headers = {
      'mcp-protocol-version': MODERN,
      'mcp-method': 'tools/call',
      'mcp-name': operation.tool,
    };
    return toolCaller(connection, operation, headers, ENVELOPE);
  },
};

function toolCaller(connection, operation, headers, _meta) {
  // Every client counts from the same number, as real ones do.
  let id = 0;
  return async () => {
    const inputs = operation.inputs(++calls);
    const params = { name: operation.tool, arguments: inputs, _meta };
    const { text } = await post(connection, headers, { id: ++id, method: 'tools/call', params });
    const answer = JSON.parse(text.startsWith('{') ? text : /^data: (.+)$/m.exec(text)[1]);
    const expected = JSON.stringify(operation.expected(inputs));
    const { content, structuredContent, isError } = answer.result ?? {};
    const isRight = content?.[0].text === expected && JSON.stringify(structuredContent) === expected;
    if (answer.id !== id || isError || !isRight) throw wrongAnswer(text);
  };
}

function post(connection, headers, message) {
  return connection.send({
    method: 'POST',
    path: '/mcp',
    headers: {
      'content-type': 'application/json',
      accept: 'application/json, text/event-stream',
      ...headers,
    },
    body: JSON.stringify({ jsonrpc: '2.0', ...message }),
  });
}

const wrongAnswer = (text) => new Error(`A call got the wrong answer: ${text}`);
