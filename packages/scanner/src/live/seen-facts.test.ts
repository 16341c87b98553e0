import { join } from 'node:path';
import { runInThisContext } from 'node:vm';
import mongoose from 'mongoose';
import { DataTypes, Sequelize } from 'sequelize';
import { make, read } from '../testing/live-samples';

const Doc = mongoose.model(
  'Doc',
  new mongoose.Schema(
    { title: String, size: Number, role: { type: String, enum: ['user'] }, to: { city: String } },
    { timestamps: true, autoCreate: false, autoIndex: false },
  ),
);
const Row = new Sequelize({ dialect: 'postgres' }).define('row', {
  title: DataTypes.STRING,
  size: DataTypes.INTEGER,
  role: DataTypes.ENUM('user'),
});
const ROLE = { type: 'string', enum: ['user'] };

const seen = (...functions) =>
  read(...functions).find(
    ({ source, inputs = {} }) =>
      source === 'handler' && Object.values(inputs).some((part) => part.additionalProperties),
  )?.inputs;
const bodyOf = (...sources) => seen(...sources.map((source) => make(source, { Doc, Row })))?.body;

describe('a body that goes to a model', () => {
  it("has a Mongoose model's fields, all optional", () => {
    const to = { type: 'object', properties: { city: { type: 'string' } }, additionalProperties: true };
    expect(bodyOf('(req) => Doc.create(req.body)')).toEqual({
      type: 'object',
      properties: { title: { type: 'string' }, size: { type: 'number' }, role: ROLE, to },
      additionalProperties: true,
    });
  });

  it("has a Sequelize model's fields", () => {
    expect(bodyOf('(req) => Row.update(req.body, { where: { id: req.params.id } })').properties).toEqual({
      title: { type: 'string' },
      size: { type: 'integer' },
      role: ROLE,
    });
  });

  it.each([
    [['(req) => new Doc(req.body).save()'], 'title size role to'],
    [['(req) => Doc.findByIdAndUpdate(req.params.id, { $set: req.body })'], 'title size role to'],
    [['(req) => Row.create({ title: req.body.name })'], 'name'],
    [[`(req) => Row.create({ ...req.body, role: 'user' })`], 'title size'],
    [['(req) => { const { role, ...rest } = req.body; Row.create(rest); }'], 'title size'],
    [['(req) => { delete req.body.role; Row.create(req.body); }'], 'title size'],
    [['(req) => { if (req.body.size) req.body.role = 1; }', '(req) => Row.create(req.body)'], 'title size'],
    [[`(req) => Row.create(req.body, { fields: ['title'] })`], ''],
    [['(req) => Doc.updateOne(req.body, { size: 1 })'], ''],
    [['(req) => Task.loose().parse(req.body)', '(req) => Row.create(req.body)'], ''],
  ])('%j has the fields %j', (sources, names) => {
    expect(Object.keys(bodyOf(...sources)?.properties ?? {}).join(' ')).toBe(names);
  });
});

describe('plain reads', () => {
  const handlerIn = (folder) =>
    runInThisContext(
      '((max) => (req) => { const { page } = req.query; return [max(page), req.body.ids.length, req.body.length]; })(Math.max)',
      {
        filename: join(__dirname, folder, 'handler.js'),
      },
    );

  it("are listed for a package's handler", () => {
    const { query, body } = seen(handlerIn('node_modules'));
    expect([query.properties, body.properties]).toEqual([{ page: { type: 'string' } }, { ids: {} }]);
  });

  it('are followed through a URL that is handed on', () => {
    const finishLogin = make(
      `(url) => [new URLSearchParams(url.search).get('code'), url.searchParams.get('state')]`,
    );
    const { query } = seen(make('(req) => finishLogin(new URL(req.url))', { finishLogin }));
    expect(Object.keys(query.properties)).toEqual(['code', 'state']);
    expect(seen(make(`(req) => finishLogin(new URL(req.params.next))`, { finishLogin }))).toBeUndefined();
  });

  it("are left to the source reader for the app's own", () => {
    expect(seen(handlerIn('routes'))).toBeUndefined();
  });
});
