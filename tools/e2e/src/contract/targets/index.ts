import { join } from 'node:path';
import type { Target } from '../target';
import { expressTarget } from './express-target';
import { fastifyTarget } from './fastify-target';
import { honoTarget } from './hono-target';
import { nestTarget } from './nest-target';

const loaderIn = (folder: string) => (id: string) => require(require.resolve(id, { paths: [folder] }));

const current = loaderIn(__dirname);
const previous = loaderIn(join(__dirname, '../../../../versions/previous-majors'));

export const TARGETS: Target[] = [
  expressTarget('Express 4', previous),
  expressTarget('Express 5', current),
  nestTarget('Nest 11 on Express', previous, 'express'),
  nestTarget('Nest 11 on Fastify', previous, 'fastify'),
  nestTarget('Nest 12 on Express', current, 'express'),
  nestTarget('Nest 12 on Fastify', current, 'fastify'),
  honoTarget('Hono 4', previous),
  honoTarget('Hono 5', current),
  fastifyTarget('Fastify 5, by the example adapter', current),
];
