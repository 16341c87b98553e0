import { runInThisContext } from 'node:vm';
import {
  body,
  check,
  checkExact,
  checkSchema,
  matchedData,
  oneOf,
  query,
  validationResult,
} from 'express-validator';
import mongoose from 'mongoose';
import multer from 'multer';
import { Passport } from 'passport';
import LocalStrategy from 'passport-local';
import OAuth2Strategy from 'passport-oauth2';
import { z } from 'zod';
import { scanApp } from '@x/scanner';
import { createAdapter } from '../create-adapter';
import { VERSIONS } from '../testing/versions';

// celebrate is an ES module, which Node's own `require` can load and jest's can't.
const { celebrate, Joi } = runInThisContext('process').getBuiltinModule('module').createRequire(__filename)(
  'celebrate',
);
/** Joi refuses the objects of jest's realm. */
const plain = (object) => Object.assign(runInThisContext('({})'), object);

const end = (req, res) => res.end();
const validate = (schema, part) => (req, res, next) => next(schema.safeParse(req[part]).error);
const User = mongoose.model(
  'User',
  new mongoose.Schema({ name: String, age: Number, role: String }, { autoCreate: false, autoIndex: false }),
);
const save = (model, data = {}) => new Promise((resolve) => resolve(model.create(data)));
const FILE = { type: 'string', format: 'binary' };

describe.each(VERSIONS)('inputs on $name', ({ express }) => {
  const schemasOf = (app) => scanApp(createAdapter(app)).modules.map(({ inputSchema }) => inputSchema);
  const factsOf = (app) => createAdapter(app).listRoutes().routes.at(-1).facts;
  const post = (...functions) => express().post('/tasks/:id', ...functions, end);
  const partOf = (location, ...functions) =>
    factsOf(post(...functions)).find(({ inputs }) => inputs?.[location]).inputs[location];

  it('gives a route that reads nothing no open objects', () => {
    const app = express().use(express.json(), express.static(__dirname)).post('/ping', end);
    expect(schemasOf(app)[0].properties).toEqual({});
  });

  it('keeps the query where middleware above reads a field of it', () => {
    const app = express().use((req, res, next) => next(req.query.key ? undefined : new Error('No key')));
    expect(Object.keys(schemasOf(app.get('/ping', end))[0].properties)).toEqual(['query']);
  });

  it('applies a validator given to use() to the later routes under its path', () => {
    const app = express().get('/a/early', end);
    app.use('/a', validate(z.object({ tenant: z.string() }), 'query'));
    app.use('/a', express.Router().get('/late', end)).get('/b', end);
    const required = scanApp(createAdapter(app)).modules.map(({ id, inputSchema }) => [
      id.split('.')[1],
      inputSchema.required,
    ]);
    expect(required.filter(([, names]) => names)).toEqual([['late', ['tenant']]]);
  });

  it('reads celebrate, with its options', () => {
    const rules = celebrate(
      plain({ body: plain({ title: Joi.string() }), params: plain({ id: Joi.number().integer() }) }),
      plain({ presence: 'required' }),
    );
    expect(schemasOf(post(rules))[0]).toMatchObject({
      properties: { id: { type: 'integer' }, title: { type: 'string' } },
      required: ['id', 'title'],
    });
  });

  it.each([
    [body('a').isInt({ min: 1 }).toInt(), { type: 'integer', minimum: 1 }, true],
    [body('a').trim().isLength({ max: 5 }), { type: 'string', maxLength: 5 }, false],
    [body('a').exists().bail().isEmail(), { type: 'string', format: 'email' }, true],
    [body('a').optional({ values: 'null' }).isString(), { type: ['string', 'null'] }, false],
    [body('a').default('x').isIn(['x', 'y']), { default: 'x', enum: ['x', 'y'] }, false],
    [body('a').matches(/^a+$/), { type: 'string', pattern: '^a+$' }, true],
    [body('a').matches(/^a+$/i), { type: 'string' }, true],
    [body('a').isArray({ min: 1 }), { type: 'array', minItems: 1 }, true],
    [body('a').isBoolean({ strict: true }), { type: 'boolean' }, true],
    [body('a').notEmpty(), {}, true],
    [body('a').notEmpty().trim(), { type: 'string' }, true],
    [body('a').trim().isInt(), { type: 'integer' }, true],
    [body('a').not().isInt(), {}, false],
    [body('a').if(body('b').exists()).isInt(), {}, false],
    [checkSchema({ a: { isFloat: { options: { gt: 0 } } } }), { type: 'number', exclusiveMinimum: 0 }, true],
    [checkExact([body('a').isString()]), { type: 'string' }, true],
    [oneOf([body('a').isUUID(), body('b').isInt()]), { type: 'string', format: 'uuid' }, false],
    [oneOf([body('a').isUUID(), body('a').isInt()]), {}, false],
  ])('reads chain %# of express-validator', (chain, schema, isRequired) => {
    const { properties, required = [] } = partOf('body', chain);
    expect([properties.a, required.includes('a')]).toEqual([schema, isRequired]);
  });

  it('joins nested paths and wildcards', () => {
    expect(
      partOf('body', body('to.city').isString(), body('items.*.n').isInt(), body('items.*.note').optional()),
    ).toMatchObject({
      required: ['to'],
      properties: {
        to: { required: ['city'] },
        items: {
          type: 'array',
          items: { properties: { n: { type: 'integer' }, note: {} }, required: ['n'] },
        },
      },
    });
  });

  it('finds the place of a field that check() looks for everywhere', () => {
    const { inputs } = factsOf(post(check('id').isInt(), check('title').isString()))[0];
    expect([inputs.path.required, inputs.body.required]).toEqual([['id'], ['title']]);
  });

  it('reads chains that middleware runs by hand', () => {
    const run = (chains) => async (req, res, next) => {
      await Promise.all(chains.map((chain) => chain.run(req)));
      next(validationResult(req).array()[0]);
    };
    expect(Object.keys(schemasOf(post(run([query('page').isInt()])))[0].properties)).toEqual(['id', 'page']);
  });

  it.each([
    [multer().single('photo'), { photo: FILE }],
    [multer().array('photos', 3), { photos: { type: 'array', items: FILE, maxItems: 3 } }],
    [
      multer().fields([{ name: 'a', maxCount: 1 }, { name: 'b' }]),
      { a: FILE, b: { type: 'array', items: FILE } },
    ],
  ])('reads upload %# of multer, also inside a wrapper', (upload, properties) => {
    for (const middleware of [upload, (req, res, next) => upload(req, res, (error) => next(error))]) {
      expect(factsOf(post(middleware))[0]).toMatchObject({
        bodyType: 'multipart/form-data',
        inputs: { body: { properties } },
      });
    }
  });

  it.each([
    ['local', { email: { type: 'string' }, password: { type: 'string' } }, ['id', 'email', 'password']],
    ['oauth2', { code: { type: 'string' }, state: { type: 'string' } }, ['id']],
  ])("reads what Passport's %s strategy takes", (name, fields, required) => {
    const provider = {
      authorizationURL: 'http://127.0.0.1/a',
      tokenURL: 'http://127.0.0.1/t',
      clientID: 'x',
    };
    const passport = new Passport()
      .use(new LocalStrategy({ usernameField: 'email' }, end))
      .use(new OAuth2Strategy(provider, end));
    expect(schemasOf(post(passport.authenticate(name)))[0]).toMatchObject({ properties: fields, required });
  });

  it.each([
    (req) => save(User, matchedData(req)),
    (req) => new User({ name: req.body.name, age: req.body.age }),
    (req) => {
      req = matchedData(req);
      return new User({ name: req.name, age: req.age, role: req.role });
    },
  ])('types a checked field by its column, and adds no other column (%#)', (handler) => {
    const app = express().post('/users', body('name').notEmpty(), body('age').isInt(), handler);
    expect(schemasOf(app)[0].properties).toEqual({ name: { type: 'string' }, age: { type: 'integer' } });
  });

  it('sends forms only to an app that parses no JSON', () => {
    const form = express.urlencoded({ extended: false });
    const late = (req, res, next) => express.json()(req, res, next);
    const typeWith = (...parsers) =>
      factsOf(express().use(parsers).post('/a', end)).find(({ bodyType }) => bodyType)?.bodyType;
    expect([typeWith(form), typeWith(form, express.json()), typeWith(form, late)]).toEqual([
      'application/x-www-form-urlencoded',
      undefined,
      undefined,
    ]);
  });
});
