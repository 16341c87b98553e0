import { Session } from 'node:inspector';
import { plainToInstance } from 'class-transformer';
import { IsString, validate } from 'class-validator';
import { absent, BODY, BOTH, make, read, SPELLING, summary, Task } from '../testing/live-samples';
import { functionsBehind } from './functions-behind';
import { LiveReader } from './live-reader';

describe('LiveReader', () => {
  afterEach(() => jest.restoreAllMocks());

  it.each([
    ['a location as argument', `((s, at) => (req) => s.parse(req[at]))(Page, 'query')`, 'query: page'],
    [
      'a location by default',
      `((s, at = 'body') => (req) => { const r = s.safeParse(req[at]); })(Task)`,
      BODY,
    ],
    [
      'a location by condition',
      `((s, at) => (req) => s.parse(at === 'query' ? req.query : req.body))(Task, 'body')`,
      BODY,
    ],
    [
      'a location by switch',
      `((s, at) => (req) => { let d; switch (at) { case 'q': d = req.query; break; default: d = req.body; } s.parse(d); })(Page, 'q')`,
      'query: page',
    ],
    [
      'a schema for each part',
      `((s) => (req) => { if (s.body) s.body.parse(req.body); if (s.params) s.params.parse(req.params); s.query?.parse(req.query); })({ body: Task, query: Page })`,
      BOTH,
    ],
    [
      'a loop over names',
      `((s) => (req) => { for (const k of ['params', 'query', 'body']) { if (!s[k]) continue; req[k] = s[k].parse(req[k]); } })({ body: Task, query: Page })`,
      BOTH,
    ],
    [
      'a loop over entries',
      `((s) => (req) => Object.entries(s).forEach(([k, one]) => one.parse(req[k])))({ body: Task, query: Page })`,
      BOTH,
    ],
    [
      'a counted loop',
      `((s, keys) => (req) => { for (let i = 0; i < keys.length; i++) s[keys[i]].parse(req[keys[i]]); })({ body: Task, query: Page }, ['body', 'query'])`,
      BOTH,
    ],
    [
      'one schema over all',
      `((s) => async (req) => { await s.parseAsync({ body: req.body, query: req.query, params: req.params }); })(z.object({ body: Task, query: Page }))`,
      BOTH,
    ],
    [
      'one schema over the request',
      `((s) => (req) => s.parse(req))(z.object({ body: Task, query: Page }))`,
      BOTH,
    ],
    [
      'merged parts',
      `((s) => (req) => s.parse({ ...req.params, ...req.query, ...req.body }))(Task.extend(Id.shape))`,
      `${BODY}; path: id!; query:`,
    ],
    [
      'Joi.compile over picked parts',
      `const only = (from, keys) => keys.reduce((to, key) => { if (from && Object.prototype.hasOwnProperty.call(from, key)) to[key] = from[key]; return to; }, {});
       return make ((s) => (req) => { const valid = only(s, ['params', 'query', 'body']);
         Joi.compile(valid).prefs({ errors: { label: 'key' } }).validate(only(req, Object.keys(valid))); })({ body: Joi.object({ title: Joi.string().required() }) })`,
      'body: title!',
    ],
    [
      "Joi's options",
      `((s) => (req) => s.validate(req.body, { presence: 'required' }))(Joi.object({ a: Joi.any() }))`,
      'body: a!',
    ],
    ['Joi.attempt', `((s) => (req) => Joi.attempt(req.query, s))(Joi.object({ a: Joi.any() }))`, 'query: a'],
    [
      'Joi 15',
      `((s) => (req) => s.validate(req.body, { presence: 'required' }))(OldJoi.object({ a: OldJoi.any() }))`,
      'body: a!',
    ],
    [
      "Joi 15's validate, with plain rules and options",
      `(req) => OldJoi.validate(req.body, { a: OldJoi.string() }, { presence: 'required' })`,
      'body: a!',
    ],
    ['valibot', `((s) => (req) => v.safeParse(s, req.body))(v.object({ a: v.string() }))`, 'body: a!'],
    ['a Standard Schema', `(req) => Task['~standard'].validate(req.body)`, BODY],
    [
      'Ajv',
      `((check) => (req) => check(req.body))(new Ajv().compile({ type: 'object', properties: { a: {} }, required: ['a'], additionalProperties: false }))`,
      'body: a!',
    ],
    [
      'a schema written in the handler',
      `(req) => z.object({ n: z.coerce.number().refine(() => { throw 1; }) }).parse(req.query)`,
      'query: n!',
    ],
    [
      'a schema adapted in the handler',
      `(req) => Task.partial().omit({ done: true }).parse(req.body ?? {})`,
      'body: title',
    ],
    [
      'a schema from a factory',
      `const schemaOf = () => Joi.object({ a: Joi.string().required() }); return make (req) => schemaOf().validate(req.body)`,
      'body: a!',
    ],
    [
      'a body that the app adds to',
      `(req) => { req.body = { ...req.body, title: 'a' }; Task.parse(req.body); }`,
      'body: done',
    ],
    ['a field that is set afterwards', `(req) => { req.body.title = Task.parse(req.body).title; }`, BODY],
    [
      'a part chosen by method',
      `(req) => Task.parse(req.method === 'GET' ? req.query : req.body)`,
      'body: title done …; query: …',
    ],
    [
      'a minified spread',
      `const m=(a,b)=>{for(var k in b||(b={}))a[k]=b[k];return a}; return make (req) => Task.parse(m({}, req.body))`,
      BODY,
    ],
    ['destructured parameters', `({ body: data }) => Task.parse(data)`, BODY],
    [
      'parts behind calls',
      `async (req) => [Task.parse(await req.json().catch(() => ({}))), Page.parse(req.search())]`,
      BOTH,
    ],
    ['a single field', `(req) => Task.parse(req.body.task)`, 'body: task! …'],
    ['a field that the app adds', `(req) => Task.parse({ ...req.body, title: req.user.name })`, 'body: done'],
    [
      'a field that the app sets',
      `(req) => { req.body.title = req.user.name; Task.parse(req.body); }`,
      'body: done',
    ],
    [
      'a service',
      `const service = { add(user, data) { return this.schema.parse(data); }, schema: Task }; return make (req) => service.add(req.user, req.body)`,
      BODY,
    ],
    [
      'an async wrapper',
      `((fn) => (...args) => Promise.resolve(fn(...args)).catch(args[2]))((req) => Task.parse(req.body))`,
      BODY,
    ],
    [
      'a bound method',
      `class C { s = Task; add(req) { this.s.parse(req.body); } } const c = new C(); return make c.add.bind(c)`,
      BODY,
    ],
    [
      'a shadowed name',
      `(req) => { { const Task = Page; Task.parse(req.query); } Task.parse(req.body); }`,
      BOTH,
    ],
    [
      'a check for some requests only',
      `(req) => { if (req.user.isGuest) Task.parse(req.body); }`,
      'body: title done …',
    ],
    ['a schema for the response', `(req, res) => res.json(Task.parse(unreadable(req.body)))`, ''],
  ])('reads %s', (_name, source, expected) => {
    expect(summary(read(make(source)))).toBe(expected);
  });

  it.each([
    `(req) => (req.user.isAdmin ? Task : Page).parse(req.body)`,
    `(req) => { if (req.body.kind) return Task.parse(req.body); Page.parse(req.body); }`,
    `((all) => (req) => all[req.params.id].parse(req.body))({ Task, Page })`,
  ])('warns and picks neither in %s', (source) => {
    const facts = read(make(source));
    expect(summary(facts)).toBe('');
    expect(facts.flatMap(({ warnings = [] }) => warnings)).toEqual([
      expect.stringContaining('depends on the request'),
    ]);
    expect(absent(facts)).toEqual(['query']);
  });

  it.each([
    [`(req, res) => res.json(unreadable(req.params.id, req.user))`, ['query', 'body']],
    [
      `((s) => (req) => { if (s.query) s.query.parse(req.query); s.body.parse(req.body); })({ body: Task })`,
      ['query'],
    ],
    [`((options) => (req) => { if (req.user && options.skip) options.skip(req); })({})`, ['query', 'body']],
    [`(req) => unreadable(req.url)`, ['body']],
    [`((set) => (req) => set(req, 'auth.user', 1))(unreadable)`, ['query', 'body']],
    [`(req) => unreadable({ context: [req] })`, []],
    [`(req) => req[unreadable()]`, []],
    [`function () { return unreadable(arguments); }`, []],
    [`(req) => new Promise(() => setTimeout(() => req.body.a))`, ['query']],
    [`((rows) => (req) => rows.filter((row) => row.a === req.query.a))([])`, ['body']],
    [`((ready) => (req) => { if (!ready) return; unreadable(req.query); })(false)`, ['body']],
    [`(req, res) => { res.locals.filter = req.query; }`, ['body']],
    [`const again = (req) => again(req); return make again`, []],
  ])('finds which parts %s cannot reach', (source, expected) => {
    expect(absent(read(make(source)))).toEqual(expected);
  });

  it.each([
    [`(req) => validate(plainToInstance(Dto, req.body), { whitelist: true }).then(() => {})`, 'body: title!'],
    [
      `(req) => validate(Object.assign(new Dto(), req.query), { whitelist: true, skipMissingProperties: true })`,
      'query: title',
    ],
  ])('reads the class in %s', (source, expected) => {
    class Dto {
      @IsString() title;
    }
    expect(summary(read(make(source, { Dto, validate, plainToInstance })))).toBe(expected);
  });

  it('takes a parameter for a part, and an object for `this`', () => {
    const fn = make(`function (id, data) { this.schema.parse(data); }`);
    expect(summary(read({ fn, self: { schema: Task }, parameters: [undefined, { in: 'body' }] }))).toBe(BODY);
  });

  it('runs no function, getter or proxy trap of the app', () => {
    const touched = jest.fn();
    const proxy = new Proxy(() => undefined, new Proxy({}, { get: touched }));
    const lazy = make(`({ get schema() { touched(); return Task; } })`, { touched });
    const source = `(req) => { touched(); proxy.a.parse(req.query); proxy(req, proxy); [...proxy]; ({ ...proxy }); z.object(proxy); lazy.schema.parse(req.body); }`;
    expect(summary(read(make(source, { touched, proxy, lazy })))).toBe(BODY);
    expect(touched).not.toHaveBeenCalled();
  });

  it('looks once into each branch of a generic validator that is ruled out', () => {
    const types = Array.from({ length: 40 }, (_, index) => `type${index}`);
    const service = make(`({
      any(type, value) { switch (type) { ${types.map((type) => `case '${type}': return this.${type}(value);`).join(' ')} } },
      ${types.map((type) => `${type}(value) { ${type === 'type0' ? '' : `this.any('none', value); this.any('none', value);`} }`).join()}
    })`);
    const facts = read(
      make(`(req) => { service.any('type0', req.body); Task.parse(req.body); }`, { service }),
    );
    expect([summary(facts), absent(facts)]).toEqual([BODY, ['query']]);
  });

  it('opens the closure of a shared function once in a scan, and anew in the next', async () => {
    const { check, setSchema } = make(
      `((schema) => ({ check: (req) => schema.parse(req.body), setSchema: (next) => { schema = next; } }))(Task)`,
    );
    const countQuestions = async (routeCount) => {
      await Promise.resolve();
      const post = jest.spyOn(Session.prototype, 'post').mockClear();
      const route = make(`(req) => check(req)`, { check });
      for (let count = 0; count < routeCount; count++) read(...functionsBehind(route));
      return post.mock.calls.length;
    };
    expect(await countQuestions(20)).toBe(await countQuestions(1));
    await setSchema(make('Page'));
    expect(summary(read(check))).toBe('body: page');
  });

  it('says once what is lost without the inspector', async () => {
    await Promise.resolve();
    jest.spyOn(Session.prototype, 'connect').mockImplementation(() => {
      throw new Error('Access to this API has been restricted');
    });
    const reader = new LiveReader(SPELLING);
    const facts = reader.read([make(`(req) => Task.parse(req.body)`), make(`(req) => Id.parse(req.params)`)]);
    expect([summary(facts), absent(facts)]).toEqual(['', ['query']]);
    expect(reader.warnings).toEqual([{ message: expect.stringContaining('inspector') }]);
  });
});

describe('functionsBehind', () => {
  it('gives the wrapper and the handler, but no helper', () => {
    const handler = make(`((userOf) => (req, res) => res.json(userOf(req)))((req) => req.user)`);
    const wrapper = make(`(req, res, next) => bound(req, res, next).catch(next)`, {
      bound: handler.bind(null),
    });
    expect(functionsBehind(wrapper.bind(null))).toEqual([wrapper, handler]);
  });
});
