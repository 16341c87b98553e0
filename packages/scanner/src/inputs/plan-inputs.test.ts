import { routeOf } from '../route-module';
import { recordingApp, route } from '../testing/recording-app';

const object = (properties, extras) => ({ type: 'object', properties, ...extras });
const string = { type: 'string' };

function planned(line, extras) {
  const [module] = recordingApp([route(line, extras)]).modules;
  const inputs = routeOf(module).inputs.map(
    (input) => `${input.key}=${input.in}.${input.name}:${input.source}`,
  );
  return { schema: module.inputSchema, inputs };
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

test('a recursive body still refers to itself once it is flattened', () => {
  const body = object({ children: { type: 'array', items: { $ref: '#' } } });
  const { schema } = planned('POST /trees/:id', { facts: [{ source: 'validator', inputs: { body } }] });
  const children = { type: 'array', items: { $ref: '#/$defs/body' } };
  expect(schema.properties.children).toEqual(children);
  expect(schema.$defs).toEqual({ body: object({ children }) });
});
