export { contextOf } from './context-of';
export { createAdapter } from './create-adapter';
export type { HonoApp, HonoContext } from './hono-app';
export { mountMcp, type MountedMcp, type MountOptions } from './mount/mount-mcp';
export { scan } from './scan';
export { tool } from './tool';

export { defineModule, Executor, ModuleError, ModuleResult, Registry, toOpenaiTools } from '@x/core';
export type {
  Context,
  ExecutorOptions,
  Middleware,
  Module,
  ModuleContext,
  ModuleDefinition,
  OpenaiTool,
  OpenaiToolsOptions,
} from '@x/core';
export type { AppAdapter, ScanOptions, ScanWarning, ToolOptions } from '@x/scanner';
export { asyncServe, serve } from '@x/server';
export type { EndpointOptions, HttpOptions, RunningServer, ServeOptions, ServerHandler } from '@x/server';
