import 'reflect-metadata';
import { Body, Controller, Delete, Get, Module, Param, Post, Put, Query } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { decoratedClass } from './decorated-class.mjs';
import { listen } from './listen.mjs';
import { createTask, findTask, NewTask, otherRoutes } from './tasks.mjs';

const DECORATORS = { get: Get, post: Post, put: Put, delete: Delete };

export async function createApp({ routes, controllers = [] }) {
  const tasks = decoratedClass('TasksController', Controller('api/tasks'), {
    findOne: { run: (id) => findTask({ id }), decorators: [Get(':id')], parameters: [Param('id')] },
    create: { run: (body) => createTask(NewTask.parse(body)), decorators: [Post()], parameters: [Body()] },
  });
  const others = otherRoutes(routes).map(([method, path], index) =>
    decoratedClass(`Things${index}Controller`, Controller(), {
      [method]: {
        run: (page) => ({ path, page }),
        decorators: [DECORATORS[method](path)],
        parameters: [Query('page')],
      },
    }),
  );
  const module = decoratedClass('AppModule', Module({ controllers: [tasks, ...others, ...controllers] }));
  const app = await NestFactory.create(module, { logger: ['error'] });
  return { app, start: async () => listen((await app.init()).getHttpServer()) };
}
