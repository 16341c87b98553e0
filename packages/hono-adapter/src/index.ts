export { contextOf } from './context-of';
export { createAdapter } from './create-adapter';
export type { HonoApp, HonoContext } from './hono-app';
export { tool } from './tool';
