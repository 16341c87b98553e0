import 'reflect-metadata';
import { EventEmitter, once } from 'node:events';
import { createServer } from 'node:http';
import { createAdaptorServer } from '@hono/node-server';
import { Controller, Module, Sse } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import * as onExpress from '@x/express-adapter';
import * as onHono from '@x/hono-adapter';
import * as onNest from '@x/nest-adapter';
import express from 'express';
import { Hono } from 'hono';
import { streamSSE } from 'hono/streaming';
import { concat, finalize, NEVER, of } from 'rxjs';
import { clientOf, SILENT } from './testing/client-of';
import { fakeTimeouts } from './testing/fake-timeouts';

const options = { logger: SILENT, onWarning() {} };
const EVENTS = [{ n: 1 }, { n: 2 }];
const apps = new EventEmitter();
const left = () => apps.emit('left');

/** Each serves two events: `/finite` then ends, and `/endless` stays open. */
const SERVERS = {
  Express() {
    const app = express();
    const send = (res) =>
      res.type('text/event-stream').write(EVENTS.map((each) => `data: ${JSON.stringify(each)}\n\n`).join(''));
    app.get('/finite', (_req, res) => {
      send(res);
      res.end();
    });
    app.get('/endless', (_req, res) => send(res.on('close', left)));
    onExpress.mountMcp(app, options);
    return createServer(app);
  },

  Hono() {
    const app = new Hono();
    const send = async (stream) => {
      for (const each of EVENTS) await stream.writeSSE({ data: JSON.stringify(each) });
    };
    app.get('/finite', (c) => streamSSE(c, send));
    app.get('/endless', (c) =>
      streamSSE(c, async (stream) => {
        await send(stream);
        await new Promise((resolve) => stream.onAbort(resolve));
        left();
      }),
    );
    onHono.mountMcp(app, options);
    return createAdaptorServer({ fetch: app.fetch, overrideGlobalObjects: false });
  },

  async Nest() {
    const events = of(...EVENTS.map((data) => ({ data })));
    @Controller()
    class Events {
      @Sse('finite')
      finite() {
        return events;
      }

      @Sse('endless')
      endless() {
        return concat(events, NEVER).pipe(finalize(left));
      }
    }
    @Module({ controllers: [Events] })
    class App {}
    const app = await NestFactory.create(App, { logger: false });
    onNest.mountMcp(app, options);
    return (await app.init()).getHttpServer();
  },
};

describe.each(Object.keys(SERVERS))('an event stream of %s', (framework) => {
  let client;
  beforeAll(async () => (client = await clientOf(await SERVERS[framework]())));
  afterEach(() => jest.useRealTimers());
  afterAll(() => client.close());

  async function call(path, onprogress) {
    const { name } = (await client.listTools()).tools.find((tool) => tool.name.startsWith(path));
    return client.callTool({ name }, undefined, { onprogress });
  }

  test('arrives as progress, then as a result', async () => {
    const messages = [];
    const { content, structuredContent } = await call('finite', ({ message }) => messages.push(message));
    expect(messages).toEqual(['{"n":1}', '{"n":2}']);
    expect(structuredContent).toEqual({ result: JSON.parse(content[0].text) });
    expect(structuredContent.result.map(({ data }) => data)).toEqual(EVENTS);
  });

  test('that never ends is stopped ahead of the time limit, with what arrived', async () => {
    // The clock also runs by itself, since a framework may wait for a timer before it sends anything.
    fakeTimeouts({ advanceTimers: true });
    const hasLeft = once(apps, 'left');
    const result = await call(
      'endless',
      ({ progress }) => progress === 2 && jest.advanceTimersByTime(28_000),
    );
    expect(result.structuredContent.result.map(({ data }) => data)).toEqual(EVENTS);
    expect(result.content[1].text).toMatch(/stopped after 2 items, because the time limit/);
    await hasLeft;
  });
});
