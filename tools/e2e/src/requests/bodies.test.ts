import * as onExpress from '@x/express-adapter';
import * as onHono from '@x/hono-adapter';
import * as onNest from '@x/nest-adapter';
import { callerOf, current, nestApp, previous } from './apps';

const base64 = Buffer.from(Array.from({ length: 70_000 }, (_, index) => index % 256)).toString('base64');
const file = { filename: 'a b.png', contentType: 'image/png', base64 };
const fromMulter = ({ originalname, mimetype, buffer }) => ({
  filename: originalname,
  contentType: mimetype,
  base64: buffer.toString('base64'),
});

function expressApp(load) {
  const express = load('express');
  const upload = current('multer')();
  const app = express();
  app.post('/photos', upload.single('file'), (req, res) =>
    res.json({ ...req.body, file: fromMulter(req.file) }),
  );
  app.post('/albums', upload.array('files'), (req, res) =>
    res.json({ ...req.body, files: req.files.map(fromMulter) }),
  );
  app.post('/forms', express.urlencoded({ extended: true }), (req, res) => res.json(req.body));
  app.post('/flats', express.urlencoded({ extended: false }), (req, res) => res.json(req.body));
  app.post('/blobs', onExpress.tool({ bodyType: 'image/*' }), express.raw({ type: 'image/*' }), (req, res) =>
    res.json({ contentType: req.get('content-type'), base64: req.body.toString('base64') }),
  );
  app.post('/notes', onExpress.tool({ bodyType: 'text/plain' }), express.text(), (req, res) =>
    res.json([req.body]),
  );
  return callerOf(onExpress.scan, app);
}

async function nestWith(load) {
  const { Body, Controller, Post, UploadedFile, UseInterceptors } = load('@nestjs/common');
  @Controller()
  class Uploads {
    @Post('photos')
    @UseInterceptors(load('@nestjs/platform-express').FileInterceptor('file'))
    photo(@UploadedFile() uploaded, @Body() body) {
      return { ...body, file: fromMulter(uploaded) };
    }

    @Post('forms')
    @onNest.Tool({ bodyType: 'application/x-www-form-urlencoded' })
    form(@Body() body) {
      return body;
    }
  }
  return callerOf(onNest.scan, await nestApp(load, Uploads));
}

function honoApp(load) {
  const { z } = current('zod');
  const { zValidator } = current('@hono/zod-validator');
  const app = new (load('hono').Hono)();
  app.post('/photos', zValidator('form', z.object({ file: z.file(), title: z.string() })), async (c) => {
    const { title, file: sent } = c.req.valid('form');
    const bytes = Buffer.from(await sent.arrayBuffer());
    return c.json({
      title,
      file: { filename: sent.name, contentType: sent.type, base64: bytes.toString('base64') },
    });
  });
  app.post('/forms', zValidator('form', z.object({ title: z.string(), tag: z.array(z.string()) })), (c) =>
    c.json(c.req.valid('form')),
  );
  return callerOf(onHono.scan, app);
}

describe.each([
  ['Express 4', () => expressApp(previous)],
  ['Express 5', () => expressApp(current)],
  ['Nest 11', () => nestWith(previous)],
  ['Nest 12', () => nestWith(current)],
  ['Hono 4', () => honoApp(previous)],
  ['Hono 5', () => honoApp(current)],
])('%s', (_name, start) => {
  let call;
  beforeAll(async () => (call = await start()));

  test('a file arrives whole, beside its fields', async () => {
    const inputs = { file, title: 'é "a"\nb' };
    expect(await call('photos.create', inputs)).toEqual(inputs);
  });

  test('a file name stays within its header', async () => {
    const filename = 'a"\r\nContent-Type: text/html\\';
    const seen = await call('photos.create', { title: '', file: { ...file, filename } });
    expect(seen.file).toMatchObject({ contentType: 'image/png', base64 });
  });

  test.each([
    ['/home/me/a.png', 'must be a file'],
    [{ base64: 'data:image/png;base64,AAAA' }, 'must have the bytes'],
    [{ base64: '', contentType: 'a\r\nb' }, 'must have a "contentType" of one line'],
  ])('%j is no file', async (given, message) => {
    await expect(call('photos.create', { title: '', file: given })).rejects.toThrow(`file: ${message}`);
  });

  test('a form arrives as a form', async () => {
    const inputs = { title: 'é &=+', tag: ['a', 'b'] };
    expect(await call('forms.create', inputs)).toEqual(inputs);
  });
});

describe.each([
  ['Express 4', previous],
  ['Express 5', current],
])('other bodies on %s', (_name, load) => {
  const nested = { tag: ['a'], place: { city: 'Oslo' } };
  test.each([
    ['albums.create', { files: [file, { ...file, base64: '' }], ...nested }, undefined],
    ['forms.create', nested, undefined],
    ['flats.create', nested, { tag: 'a', place: '{"city":"Oslo"}' }],
    ['blobs.create', { body: file }, { contentType: 'image/png', base64 }],
    ['notes.create', { body: '{"é":1}' }, ['{"é":1}']],
  ])('%s', async (id, inputs, expected) => {
    expect(await (await expressApp(load))(id, inputs)).toEqual(expected ?? inputs);
  });
});

describe.each([
  ['Express 4', previous],
  ['Express 5', current],
])('the type that a parser of %s takes', (_name, load) => {
  const express = load('express');
  const ownJson = (req, res, next) =>
    req.on('data', (chunk) => (req.body = JSON.parse(chunk))).on('end', next);
  const named = onExpress.tool({ body: { type: 'object', properties: { a: {} } } });

  test.each([
    ['application/vnd.api+json', [express.json({ type: 'application/vnd.api+json' })], [], { a: 1 }],
    ['text/csv', [express.json()], [express.text({ type: ['csv', 'text/*'] })], { body: 'a' }],
    ['application/xml', [], [express.text({ type: '*/xml' })], { body: '<a/>' }],
    ['image/png', [express.json()], [express.raw({ type: 'image/*' })], { body: file }],
    ['text/plain', [express.text()], [], { body: 'a' }],
    ['application/json', [express.text(), ownJson], [named], { a: 1 }],
    ['application/json', [express.json()], [express.urlencoded({ extended: true })], { a: 1 }],
    ['application/json', [], [express.raw({ type: '*/*' })], { a: 1 }],
    ['application/json', [], [express.raw({ type: () => true })], { a: 1 }],
  ])('%s (case %#)', async (type, shared, own, inputs) => {
    const app = express();
    for (const each of shared) app.use(each);
    app.post('/notes', ...own, (req, res) =>
      res.json([req.get('content-type'), JSON.stringify(req.body ?? {}) !== '{}']),
    );
    const call = await callerOf(onExpress.scan, app);
    expect(await call('notes.create', inputs)).toEqual([type, true]);
  });
});
