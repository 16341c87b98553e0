export type { NestApp } from './app/nest-app';
export { contextOf } from './context-of';
export { createAdapter } from './create-adapter';
export { Tool } from './tools/tool';
