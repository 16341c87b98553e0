import { join } from 'node:path';
import { parseOpenRPCDocument, validateOpenRPCDocument } from '@open-rpc/schema-utils-js';
import { Validator } from '@seriousme/openapi-schema-validator';
import { Registry, scan, toOpenApiDocument, tool } from '@x/express-adapter';
import Ajv from 'ajv/dist/2020';
import express from 'express';
import multer from 'multer';
import { z } from 'zod';
import { ROOT, runCommand } from '../cli/testing/start-command';
import { moduleOf, request, serveRpc, silent } from './testing/servers';

const treeOf = (label) => ({
  type: 'object',
  properties: { label, children: { type: 'array', items: { $ref: '#/$defs/Tree' } } },
});
const withTree = (type) => ({
  type: 'object',
  properties: { tree: { $ref: '#/$defs/Tree' } },
  $defs: { Tree: treeOf({ type }) },
});
const HAND_WRITTEN = [
  moduleOf('math.move', ({ to }) => ({ to }), {
    inputSchema: z.object({ note: z.string().optional(), to: z.tuple([z.number(), z.number()]) }),
    outputSchema: z.object({ to: z.array(z.number()) }),
  }),
];

let modules;
beforeAll(async () => {
  const app = express();
  const end = (_req, res) => res.json({ ok: true });
  const task = { body: z.object({ id: z.string(), 'due date': z.string().optional() }) };
  app.use(express.json());
  app.put('/tasks/:id', tool({ description: 'Replace a task\nAll of it.', tags: ['tasks'], ...task }), end);
  app.delete('/tasks/:taskId', end);
  const query = z.object({
    page: z.number().describe('From 1'),
    filter: z.object({ a: z.string() }).optional(),
  });
  app.get('/tasks', tool({ query, outputSchema: z.object({ ok: z.boolean() }) }), end);
  app.get('/reports{/:year{/:month}}', end);
  app.get('/files/*path', end);
  app.post('/photos', multer().single('photo'), end);
  app.post('/batches', tool({ body: z.array(z.number()) }), end);
  app.post('/oaks', tool({ body: withTree('string') }), end);
  app.post('/elms', tool({ body: withTree('string') }), end);
  app.post('/firs', tool({ body: withTree('number') }), end);
  app.propfind('/dav', end);
  modules = [...(await scan(app, { onWarning() {} })), ...HAND_WRITTEN];
});

async function expectValidOpenApi(document) {
  expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
  const operations = Object.values(document.paths).flatMap(Object.values);
  expect(new Set(operations.map(({ operationId }) => operationId)).size).toBe(operations.length);
}

const bodyOf = ({ requestBody }, type = 'application/json') => requestBody.content[type].schema;
const judge = ({ components }, schema) => new Ajv({ strict: false }).compile({ ...schema, components });

describe("the app's own OpenAPI document", () => {
  const warn = jest.fn();
  let document, paths;
  beforeAll(() => {
    document = toOpenApiDocument(new Registry(modules), { logger: { ...silent, warn } });
    ({ paths } = document);
  });

  test('is valid, and warns of what it cannot hold', async () => {
    await expectValidOpenApi(document);
    expect(warn.mock.calls).toEqual([[{}, expect.stringContaining('no method PROPFIND')]]);
    expect(JSON.stringify(document)).not.toContain('math.move');
  });

  test("has the request's names and places, not the tool's", () => {
    const [path, { put }] = Object.entries(paths).find(([, item]) => item.put);
    expect(put).toMatchObject({ summary: 'Replace a task', description: 'All of it.', tags: ['tasks'] });
    expect(bodyOf(put)).toMatchObject({ properties: { id: {}, 'due date': {} }, required: ['id'] });
    // Both methods are on one path, whose parameter has one name.
    for (const { parameters } of [put, paths[path].delete]) {
      expect(parameters[0]).toMatchObject({ name: /{(.*)}/.exec(path)[1], in: 'path', required: true });
    }
    expect(paths['/tasks'].get).toMatchObject({
      parameters: [
        { name: 'page', in: 'query', required: true, description: 'From 1', schema: { type: 'number' } },
        {
          name: 'filter',
          in: 'query',
          required: false,
          content: { 'application/json': { schema: { type: 'object' } } },
        },
      ],
      responses: { '2XX': { content: { 'application/json': { schema: { required: ['ok'] } } } } },
    });
  });

  test('has a path for each form of an optional part', () => {
    const namesIn = (path) => paths[path].get.parameters?.map(({ name }) => name) ?? [];
    const forms = ['/reports', '/reports/{year}', '/reports/{year}/{month}', '/files/{path}'];
    expect(forms.map(namesIn)).toEqual([[], ['year'], ['year', 'month'], ['path']]);
  });

  test('has files and whole bodies as they are sent', () => {
    const { photo } = bodyOf(paths['/photos'].post, 'multipart/form-data').properties;
    expect(photo).toMatchObject({ type: 'string', format: 'binary' });
    expect(bodyOf(paths['/batches'].post)).toMatchObject({ type: 'array', items: { type: 'number' } });
  });

  test('shares equal definitions, and keeps unequal ones of one name apart', () => {
    expect(Object.keys(document.components.schemas)).toEqual(['Tree', 'Tree2']);
    const tree = { children: [{ children: [{ label: 'leaf' }] }] };
    const fits = (path) => judge(document, bodyOf(paths[path].post))({ tree });
    expect(['/oaks', '/elms', '/firs'].map(fits)).toEqual([true, true, false]);
  });
});

test("x-scan export writes a valid document of the demo's Nest app, under its package's name", async () => {
  const args = ['export', '--framework', 'nest', '-f', 'openapi', '--skip-source', '--strict'];
  const cwd = join(ROOT, 'apps/demo');
  const { stdout, stderr } = await runCommand([...args, '--server-url', 'https://shop.example'], { cwd });
  const document = JSON.parse(stdout);
  await expectValidOpenApi(document);
  expect(document).toMatchObject({
    info: { title: 'demo' },
    servers: [{ url: 'https://shop.example' }],
    paths: { '/api/products/{sku}': { get: { operationId: 'api.products.get' } } },
  });
  expect(stderr).toContain('--strict has no effect on the openapi format');
});

test('/openapi.json is valid, and the answers fit it', async () => {
  const { ask } = await serveRpc(modules);
  const document = (await ask('/openapi.json')).json;
  await expectValidOpenApi(document);
  for (const [path, body] of [
    ['/tools/math-move/call', { input: { to: [1, 2] } }],
    ['/tools/tasks-list/call', { input: { page: 1 } }],
    ['/rpc', [request('math.move', [[1, 2]]), request('nothing')]],
    ['/cmd', { command: 'help' }],
    ['/info'],
    ['/tools'],
  ]) {
    const operation = document.paths[path][body ? 'post' : 'get'];
    const fits = judge(document, operation.responses[200].content['application/json'].schema);
    expect([path, !body || judge(document, bodyOf(operation))(body)]).toEqual([path, true]);
    expect([path, fits((await ask(path, body)).json), fits('text')]).toEqual([path, true, false]);
  }
});

test('a background tool is described as answering with a job, and its route as it is', async () => {
  const app = express();
  const outputSchema = z.object({ pages: z.number() });
  app.post('/reports', tool({ background: true, outputSchema }), (_req, res) => res.json({ pages: 3 }));
  const scanned = await scan(app, { onWarning() {} });
  const { ask } = await serveRpc(scanned);
  const document = (await ask('/openapi.json')).json;
  const schemaOf = (response) => response.content['application/json'].schema;
  async function outputOf(name, input) {
    const path = `/tools/${name}/call`;
    const fits = judge(document, schemaOf(document.paths[path].post.responses[200]));
    const { json } = await ask(path, { input });
    expect([fits(json), fits({ output: { pages: 3 } })]).toEqual([true, false]);
    return json.output;
  }

  const { job_id } = await outputOf('reports-create', {});
  expect((await outputOf('jobs-get', { job_id, wait_seconds: 30 })).result).toEqual({ pages: 3 });
  const { paths } = toOpenApiDocument(new Registry(scanned));
  expect(Object.keys(paths)).toEqual(['/reports']);
  expect(schemaOf(paths['/reports'].post.responses['2XX']).required).toEqual(['pages']);
});

// The parser never returns from a recursive schema, so it is given none.
test("OpenRPC's own parser resolves the references of rpc.discover", async () => {
  const inputSchema = { ...withTree('string'), $defs: { Tree: { type: 'object', required: ['label'] } } };
  const { ask } = await serveRpc([moduleOf('plant', () => null, { inputSchema }), ...HAND_WRITTEN]);
  const { methods } = await parseOpenRPCDocument((await ask('/rpc', request('rpc.discover'))).json.result);
  expect(methods.find(({ name }) => name === 'plant').params[0].schema.required).toEqual(['label']);
});

test('rpc.discover is valid OpenRPC, with parameters in their order', async () => {
  const { result } = (await (await serveRpc(modules)).ask('/rpc', request('rpc.discover'))).json;
  expect(validateOpenRPCDocument(result)).toBe(true);
  expect(result.methods).toHaveLength(modules.length);
  expect(result.methods.find(({ name }) => name === 'math.move').params).toMatchObject([
    { name: 'to', required: true, schema: { items: [{ type: 'number' }, { type: 'number' }] } },
    { name: 'note', required: false },
  ]);
});
