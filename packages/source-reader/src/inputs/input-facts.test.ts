import ts from 'typescript';
import { memoryProgram } from '../types/testing/memory-program';
import { inputFacts } from './input-facts';

const SHARED = {
  'model.ts': `
    export interface NewTask { title: string; done?: boolean }
    export interface Row { id: string; createdAt: Date; title: string }
    export interface Typed<B> extends Request<{}, {}, B> {}
    export class Service {
      create(task: NewTask): Promise<NewTask> { return save(task) }
      search({ q, limit = 5 }) {}
      wrapped(options) { return options.input.name }
    }
    export const bodyOf = async (c) => await c.req.json();
    export const loop = (value) => loop(value.next);`,
  'lib.js': `exports.paging = (req) => ({ page: parseInt(req.query.page) });`,
};
const TS = `import { NewTask, Row, Typed, Service, bodyOf, loop } from './model';
  import { Query as Q } from '@nestjs/common'; declare const service: Service;`;

/** `!` is required, `…` is open, and `-` says that there is none. */
const CASES: Record<string, [code: string, expected: string][]> = {
  'express.ts': [
    [
      `(req: Request<{ id: number }, {}, NewTask>) => req.body`,
      'types path id!:number; types body title!:string done:boolean; handler query -',
    ],
    [`(req: Typed<NewTask>) => req.body`, 'types body title!:string done:boolean; handler query -'],
    [`(req: Request & { query: { a: number } }) => req.query`, 'types query a!:number; handler body -'],
    [
      `((req) => req.query) as RequestHandler<{}, {}, {}, { a?: 'x' }>`,
      'types query a:string; handler body -',
    ],
    [
      `(req) => { const task: NewTask = req.body; task.done = false }`,
      'types body title!:string; handler query -',
    ],
    [
      `(req) => { const task: NewTask = req.body; if (a) task.title = 'a' }`,
      'types body title:string done:boolean; handler query -',
    ],
    [`(req) => save(req.body as Row)`, 'types body title:string …; handler query -'],
    [`(req) => service.create({ ...req.body, done: true })`, 'types body title!:string …; handler query -'],
    [`(req) => service.search(req.query)`, 'handler query q:string limit:number=5 …; handler body -'],
    [`(req) => service.wrapped({ input: req.body })`, 'handler query -; handler body name:any …'],
    [`(req) => loop(req.body)`, 'handler query -; handler body next:any …'],
    [`(req) => Number(req.query.n as string) || 3`, 'handler query n:number=3 …; handler body -'],
  ],
  'express.js': [
    [`(req) => require('./lib').paging(req)`, 'handler query page:integer …; handler body -'],
    [
      `({ query: { on, size = '10' } }) => [on === 'true', +size]`,
      'handler query on:boolean size:number=10 …; handler body -',
    ],
    [`(req) => req.query.n === 'all' ? 0 : Number(req.query.n)`, 'handler query n:any …; handler body -'],
    [
      `(req) => { const { role, ...rest } = req.body; rest.a.trim(); rest.b.map(f); rest.role }`,
      'handler query -; handler body a:string b:array …',
    ],
    [
      `(req) => [req.body.user.email, req.body.length]`,
      'handler query -; handler body length:any user:object …',
    ],
    [`(req) => _.pick(req.query, ['a', 'b'])`, 'handler query a:string b:string …; handler body -'],
    [
      `(req) => { for (const key of ['a', 'b']) req.body[key] }`,
      'handler query -; handler body a:any b:any …',
    ],
    [
      `(req) => [req.get('X-Tenant'), req.headers.authorization]`,
      'handler query -; handler body -; handler header x-tenant:string …',
    ],
    [`(req) => req.files.photo.mv('a')`, 'handler query -; handler body photo:string …; multipart/form-data'],
    [
      `/** @param {import('express').Request<{}, {}, { a: string }>} req */ function f(req) { req.body }`,
      'types body a!:string; handler query -',
    ],
    [`(req) => { req.body.owner = 1; use(req.body.owner, req.body.length, req.query.toString()) }`, ''],
    [
      `use((req) => { req.body.owner = 1 }, (req) => [req.body.owner, req.body.a])`,
      'handler query -; handler body a:any …',
    ],
    [`(req) => { req.body.a = req.body.a.trim() }`, 'handler query -; handler body a:string …'],
    [`(req) => { let data = req.body; data = load(data); data.secret }`, 'handler query -'],
    [`(req) => list.map((req) => req.body.a)`, 'handler query -; handler body -'],
    [
      `use((req) => { const filter = { ...req.query }; ['page'].forEach((key) => delete filter[key]); +req.query.page }, (req) => 1)`,
      'handler query page:number …; handler body -',
    ],
    [`(req) => { const copy = { ...req.body }; copy.owner = 1; copy.owner }`, 'handler query -'],
    [
      `(req) => { const copy = { ...req.body }; copy.owner = 1; req.body = copy; req.body.owner }`,
      'handler query -',
    ],
    [`(req) => library(req)`, ''],
    [`use((req) => passport.authenticate('jwt')(req), (req) => req.user)`, 'handler query -'],
    [`use((req) => passport.authenticate('google')(req), (req) => req.user)`, ''],
    [`use((req) => check(req[part]), (req) => req.params)`, ''],
    [
      `use((req) => { req.body.a = req.body.a.trim(); req.body.b = +req.body.b }, (req) => req.body.b)`,
      'handler query -; handler body b:number …',
    ],
    [`use((req) => check(req[part]), (req) => req.body)`, ''],
    [`(req) => req.body.a ? req.body.a : false`, 'handler query -; handler body a:boolean=false …'],
    [`(req) => req.body.a ? 'yes' : 'no'`, 'handler query -; handler body a:any …'],
    [
      `(req) => [parseInt(req.params.id), req.params.slug]`,
      'handler path id:integer …; handler query -; handler body -',
    ],
    [`(req) => req[part]`, ''],
    [`(req) => req.pagination.page`, ''],
  ],
  'hono.ts': [
    [`async (c) => await c.req.json<NewTask>()`, 'types body title!:string done:boolean; handler query -'],
    [`async (c) => (await bodyOf(c)).name`, 'handler query -; handler body name:any …'],
    [
      `(c) => [c.req.query('q') ?? 'x', c.req.queries('tag')]`,
      'handler query q:string="x" tag:array …; handler body -',
    ],
    [`(c) => new URL(c.req.url).searchParams.get('q')`, 'handler query q:string …; handler body -'],
    [
      `async (c) => (await c.req.formData()).get('a')`,
      'handler query -; handler body a:any …; application/x-www-form-urlencoded',
    ],
    [
      `async (c) => (await c.req.parseBody()).a instanceof File`,
      'handler query -; handler body a:string …; multipart/form-data',
    ],
    [`async (c) => (await c.req.json()).map((each) => each.id)`, 'handler query -; handler body array'],
    [`(c) => auth.handler(c.req.raw)`, ''],
  ],
  'nest.ts': [
    [
      `class A { m(@Q('page') page = 1, @Q('q') q?: string, @Q('by') by: 'a' | 'b') {} }`,
      'types query page:number=1 q:string by!:string; handler query page:number=1 q:string by:string …; handler body -',
    ],
    [`class A { m(@Body() task: NewTask) {} }`, 'types body title!:string done:boolean; handler query -'],
    [`class A { m(@Param('id', RowByIdPipe) row: Row) { row.title } }`, 'handler query -; handler body -'],
    [`class A { m(@Req() req) { req.body.a } }`, 'handler query -; handler body a:any …'],
    [`class A { @UseGuards(AuthGuard('local')) m() {} }`, 'handler query -'],
    [`class A { m(@Paginate() page: NewTask) {} }`, ''],
  ],
};

const OUTPUTS: [file: string, code: string, fields: string[] | undefined][] = [
  [
    'express.ts',
    `(req, res) => a ? res.status(404).json({ error: 1 }) : res.status(201).json({ id: 1 })`,
    ['id'],
  ],
  ['express.ts', `(req, res: Response<NewTask>) => res.json(unknown)`, ['title', 'done']],
  ['express.js', `(req, res) => a ? res.json(unknown) : res.json({ id: 1 })`, undefined],
  ['hono.ts', `(c) => a ? c.json({ error: 1 }, 400) : c.json({ id: 1 })`, ['id']],
  ['nest.ts', `class A { m() { return service.create(a) } }`, ['title', 'done']],
];

const inputCases = Object.entries(CASES).flatMap(([kind, cases]) => cases.map((each) => [kind, ...each]));
const all = [...inputCases, ...OUTPUTS].map(([kind, code]) => `${kind}\n${code}`);
const nameOf = (kind, code) => `${all.indexOf(`${kind}\n${code}`)}-${kind}`;
const { checker, file } = memoryProgram({
  ...SHARED,
  ...Object.fromEntries(
    [...inputCases, ...OUTPUTS].map(([kind, code]) => [
      nameOf(kind, code),
      `${kind.endsWith('.ts') ? TS : ''}\n${code}`,
    ]),
  ),
});

/** The last outer function of a case is its handler, and those before it are its middleware. */
function factsOf(kind, code, route = {}) {
  const functions = [];
  const collect = (node) =>
    void (ts.isFunctionLike(node) ? functions.push(node) : node.forEachChild(collect));
  collect(file(nameOf(kind, code)));
  const site = { middleware: functions.slice(0, -1), handler: functions.at(-1), registration: undefined };
  const whole = { method: 'POST', path: '/', template: [], handlers: functions, ...route };
  return inputFacts(site, whole, kind.split('.')[0], checker);
}

function summary(facts) {
  const fieldsOf = ({ type, properties, required = [], additionalProperties }) => {
    if (!properties) return type;
    const fields = Object.entries(properties).map(([name, field]) => {
      const fallback = 'default' in field ? `=${JSON.stringify(field.default)}` : '';
      return `${name}${required.includes(name) ? '!' : ''}:${field.type ?? 'any'}${fallback}`;
    });
    return [...fields, ...(additionalProperties ? ['…'] : [])].join(' ') || '-';
  };
  return facts
    .flatMap(({ source, inputs, bodyType }) => [
      ...['path', 'query', 'body', 'header']
        .filter((part) => inputs[part])
        .map((part) => `${source} ${part} ${fieldsOf(inputs[part])}`),
      ...(bodyType ? [bodyType] : []),
    ])
    .join('; ');
}

test.each(inputCases)('%s: %s', (kind, code, expected) => {
  expect(summary(factsOf(kind, code))).toBe(expected);
});

test.each(OUTPUTS)('output in %s: %s', (kind, code, fields) => {
  const output = factsOf(kind, code).find((facts) => facts.output)?.output;
  expect(output && Object.keys(output.properties)).toEqual(fields);
});

test('does not deny a body to a route with code that it has not seen', () => {
  const code = `(req) => list.map((req) => req.body.a)`;
  expect(summary(factsOf('express.js', code, { handlers: [() => {}, () => {}] }))).toBe('handler query -');
  expect(summary(factsOf('express.js', code, { passesOn: true }))).toBe('');
});

test('denies a body behind a library that only checks a token', () => {
  const handlers = [(req) => req.headers.authorization, () => {}];
  const facts = factsOf('express.js', `(req) => list.map((req) => req.body.a)`, { handlers });
  expect(summary(facts)).toBe('handler query -; handler body -');
});

test('denies a query that only validating middleware could reach', () => {
  const facts = [{ source: 'validator', inputs: { body: { type: 'object' } } }];
  const code = `use((req) => check(req[part]), (req) => req.body)`;
  expect(summary(factsOf('express.js', code, { facts }))).toBe('handler query -');
  const removal = factsOf('express.js', `use((req) => check(req[part]), (req) => req.params)`, {
    facts,
    method: 'DELETE',
  });
  expect(summary(removal)).toBe('handler query -; handler body -');
});
