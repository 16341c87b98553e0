import type { JsonSchema } from '@x/core';

const OBJECT = { type: 'object' } as const;
const TEXT = { type: 'string' } as const;

export const ref = (name: string): JsonSchema => ({ $ref: `#/components/schemas/${name}` });

export function objectOf(properties: Record<string, JsonSchema>, ...required: string[]): JsonSchema {
  return { type: 'object', properties, ...(required.length > 0 && { required }) };
}

export function json(description: string, schema: JsonSchema): object {
  return { description, content: { 'application/json': { schema } } };
}

const oneOrMany = (name: string): JsonSchema => ({ anyOf: [ref(name), { type: 'array', items: ref(name) }] });
const VERSION = { const: '2.0' };
const ID = { type: ['string', 'number', 'null'] } as const;
const TOOLS = { type: 'array', items: ref('x-scan.Tool') } as const;

/** The server's own shapes. No name of an app's definition has a dot. */
export const OWN_SCHEMAS: Record<string, JsonSchema> = {
  'x-scan.Error': objectOf(
    {
      code: TEXT,
      message: TEXT,
      details: OBJECT,
      retryable: { type: 'boolean' },
      ai_guidance: TEXT,
      trace_id: TEXT,
    },
    'code',
    'message',
  ),
  'x-scan.Http': objectOf({ status: { type: 'integer' }, headers: OBJECT }, 'status', 'headers'),
  'x-scan.RpcError': objectOf(
    { code: { type: 'integer' }, message: TEXT, data: ref('x-scan.Error') },
    'code',
    'message',
  ),
  'x-scan.RpcRequest': objectOf(
    { jsonrpc: VERSION, id: ID, method: TEXT, params: { type: ['object', 'array'] } },
    'jsonrpc',
    'method',
  ),
  'x-scan.RpcResponse': objectOf(
    { jsonrpc: VERSION, id: ID, result: {}, error: ref('x-scan.RpcError') },
    'jsonrpc',
    'id',
  ),
  'x-scan.Tool': objectOf(
    {
      id: TEXT,
      name: TEXT,
      description: TEXT,
      documentation: TEXT,
      tags: { type: 'array', items: TEXT },
      annotations: OBJECT,
      parameters: { type: 'array', items: TEXT, description: 'The order of positional parameters.' },
      inputSchema: OBJECT,
      outputSchema: OBJECT,
      examples: { type: 'array', items: OBJECT },
    },
    'id',
    'name',
    'description',
    'inputSchema',
  ),
};

export const FAILURE = json(
  'The call failed, or the request was refused before it',
  objectOf(
    { output: { type: 'null' }, error: { anyOf: [ref('x-scan.Error'), ref('x-scan.RpcError')] } },
    'error',
  ),
);

function read(operationId: string, summary: string, schema: JsonSchema): object {
  return { get: { operationId, summary, tags: ['server'], responses: { 200: json(summary, schema) } } };
}

function post(operationId: string, summary: string, request: JsonSchema, response: JsonSchema): object {
  const requestBody = { required: true, ...json('The request', request) };
  const responses = {
    200: json('The result or the error', response),
    204: { description: 'There were only notifications' },
    default: { $ref: '#/components/responses/Failure' },
  };
  return { post: { operationId, summary, tags: ['server'], requestBody, responses } };
}

/** The routes that are the same for every app. No module ID has a capital, so none has these operationIds. */
export const OWN_PATHS: Record<string, object> = {
  '/rpc': post(
    'callJsonRpc',
    'Call tools by JSON-RPC 2.0',
    oneOrMany('x-scan.RpcRequest'),
    oneOrMany('x-scan.RpcResponse'),
  ),
  '/cmd': post(
    'runCommand',
    'Run a tool, or the command help',
    {
      anyOf: [
        objectOf({ command: TEXT, params: { type: ['object', 'array'] } }, 'command'),
        objectOf({ params: objectOf({ command: TEXT }, 'command') }, 'params'),
        oneOrMany('x-scan.RpcRequest'),
      ],
    },
    { anyOf: [objectOf({ result: {} }, 'result'), oneOrMany('x-scan.RpcResponse')] },
  ),
  '/info': read(
    'getInfo',
    'The server and its tools',
    objectOf({ name: TEXT, version: TEXT, instructions: TEXT, tools: TOOLS }, 'name', 'version', 'tools'),
  ),
  '/tools': read('listTools', 'The tools', objectOf({ tools: TOOLS }, 'tools')),
  '/openapi.json': read('getOpenApi', 'This document', OBJECT),
};
