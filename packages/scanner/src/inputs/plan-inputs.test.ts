import { routeOf } from '../route-module';
import { recordingApp, route } from '../testing/recording-app';

const object = (properties, extras) => ({ type: 'object', properties, ...extras });
const string = { type: 'string' };

function planned(line, extras) {
  const { modules, warnings } = recordingApp([route(line, extras)]);
  const [module] = modules;
  const inputs = routeOf(module).inputs.map(
    (input) => `${input.key}=${input.in}.${input.name}:${input.source}`,
  );
  return { schema: module.inputSchema, inputs, module, warnings };
}

test('with nothing known, path parameters are text and the rest is open', () => {
  const { schema, inputs } = planned('PUT /tasks/:id{/:rev}');
  expect(inputs).toEqual([
    'id=path.id:path',
    'rev=path.rev:path',
    'body=body.null:path',
    'query=query.null:path',
  ]);
  expect(schema.required).toEqual(['id']);
  expect(schema.properties.body).toMatchObject({ type: 'object', additionalProperties: true });
});

test('a flat schema is dealt out to the path and the body', () => {
  const inputSchema = object({ id: { type: 'integer' }, title: string }, { required: ['title'] });
  const { schema, inputs } = planned('PUT /tasks/:id', { marker: { inputSchema } });
  expect(inputs).toEqual(['id=path.id:override', 'title=body.title:override']);
  expect(schema).toEqual({ ...inputSchema, required: ['id', 'title'] });
});

test('names that clash, or that clients refuse, get other keys', () => {
  const marker = {
    body: object({ name: string }),
    query: object({ 'page[size]': string, $top: string, top: string }),
  };
  expect(planned('PUT /tags/:name', { marker }).inputs.map((input) => input.split('=')[0])).toEqual([
    'name',
    'body_name',
    'page_size',
    'query_top',
    'top',
  ]);
});

test('a body that is no plain object is one input', () => {
  const { schema } = planned('POST /tasks', { marker: { body: { type: 'array', items: string } } });
  expect(schema).toMatchObject({ properties: { body: { type: 'array' } }, required: ['body'] });
});

test('a less trusted source describes fields, and adds its own only to an open object', () => {
  const typed = {
    source: 'types',
    inputs: { query: object({ q: { type: 'number', description: 'Words' }, x: string }) },
  };
  const checked = (extras) => ({ source: 'validator', inputs: { query: object({ q: string }, extras) } });
  expect(planned('GET /a', { facts: [typed, checked()] }).schema.properties).toEqual({
    q: { type: 'string', description: 'Words' },
  });
  expect(planned('GET /a', { facts: [typed, checked({ additionalProperties: true })] }).inputs).toEqual([
    'q=query.q:validator',
    'x=query.x:types',
  ]);
});

test.each([
  ['demands no field', object({ title: string }, { additionalProperties: true }), undefined],
  [
    'demands one',
    object({ title: string }, { additionalProperties: true, required: ['title'] }),
    ['title', 'owner'],
  ],
])("where a body's validator %s, its declared type does likewise", (_case, body, required) => {
  const record = object({ title: string, owner: string }, { required: ['title', 'owner'] });
  const facts = [
    { source: 'types', inputs: { body: record } },
    { source: 'validator', inputs: { body } },
  ];
  expect(planned('PATCH /task', { facts }).schema.required).toEqual(required);
});

test('a recursive body still refers to itself once it is flattened', () => {
  const body = object({ children: { type: 'array', items: { $ref: '#' } } });
  const { schema } = planned('POST /trees/:id', { facts: [{ source: 'validator', inputs: { body } }] });
  const children = { type: 'array', items: { $ref: '#/$defs/body' } };
  expect(schema.properties.children).toEqual(children);
  expect(schema.$defs).toEqual({ body: object({ children }) });
});

const from = (source, inputs, extras) => ({ source, inputs, ...extras });

test('a less trusted source fills gaps at any depth, and changes nothing', () => {
  const checked = {
    tags: { type: 'array' },
    to: object({ city: string }),
    free: {},
    page: { type: 'integer' },
  };
  const typed = {
    tags: { type: 'array', items: string, minItems: 9 },
    to: object({ city: { type: 'number', description: 'Town' }, zip: string }),
    free: { enum: ['a'] },
    page: { type: 'number', default: 1 },
  };
  const facts = [from('types', { body: object(typed) }), from('validator', { body: object(checked) })];
  expect(planned('POST /a', { facts }).schema.properties).toMatchObject({
    tags: { type: 'array', items: string },
    free: { enum: ['a'] },
    page: { type: 'integer', default: 1 },
  });
  const { tags, to } = planned('POST /a', { facts }).schema.properties;
  expect([tags.minItems, to.properties]).toEqual([undefined, { city: { ...string, description: 'Town' } }]);
});

test('a header is one input however it is spelled, and a credential is none', () => {
  const facts = [
    from('validator', {
      header: object({ 'X-Tenant': string, Authorization: string }, { required: ['X-Tenant'] }),
    }),
    from('validator', { header: object({ 'x-tenant': string }), query: object({}) }),
  ];
  const { inputs, schema } = planned('GET /a', { facts });
  expect([inputs, schema.required]).toEqual([['x_tenant=header.x-tenant:validator'], ['x_tenant']]);
});

test('a file is an object', () => {
  const file = { type: 'string', format: 'binary' };
  const facts = [from('validator', { body: object({ photo: file, more: { type: 'array', items: file } }) })];
  const { photo, more } = planned('POST /a', { facts }).schema.properties;
  expect(Object.keys(photo.properties)).toEqual(['filename', 'contentType', 'base64']);
  expect(more.items).toEqual(photo);
});

test.each([
  ['POST /a', [], ['body', 'query'], ['body']],
  ['DELETE /a', [], ['body', 'query'], []],
  ['GET /a', [from('handler', { query: object({}, { additionalProperties: true }) })], ['query'], ['query']],
  ['GET /a', [from('handler', { query: object({ q: {} }, { additionalProperties: true }) })], ['query'], []],
  ['POST /a', [from('validator', { query: object({}), body: object({ q: string }) })], [], []],
])('%s with %j leaves %j open, and warns of %j', (line, facts, open, warned) => {
  const { module, warnings } = planned(line, { facts });
  expect(routeOf(module).open).toEqual(open);
  expect(warnings.map(({ message }) => /of its (\w+)/.exec(message)[1])).toEqual(warned);
});

test('a deprecated route says so, and a guessed output is kept but not enforced', () => {
  const facts = [from('types', {}, { description: 'Old', deprecated: true, output: string })];
  const { module } = planned('GET /a', { facts });
  expect([module.description, module.outputSchema, routeOf(module).output]).toEqual([
    'Deprecated. Old',
    undefined,
    string,
  ]);
});

test('a whole body is refined too', () => {
  const list = { type: 'array', items: string };
  const facts = [from('validator', { body: { type: 'array' } }), from('types', { body: list })];
  expect(planned('POST /a', { facts }).schema.properties.body).toEqual(list);
});
