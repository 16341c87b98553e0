export { contextOf } from './context-of';
export { createAdapter } from './create-adapter';
export type { HonoApp, HonoContext } from './hono-app';
export { mountMcp, type MountedMcp, type MountOptions } from './mount/mount-mcp';
export { scan } from './scan';
export { tool } from './tool';

export {
  defineModule,
  Executor,
  ModuleError,
  ModuleResult,
  Registry,
  toAnthropicTools,
  toGeminiTools,
  toOpenaiResponsesTools,
  toOpenaiTools,
} from '@x/core';
export type {
  AnthropicTool,
  Context,
  ExecutorOptions,
  ExportOptions,
  GeminiTool,
  Middleware,
  Module,
  ModuleContext,
  ModuleDefinition,
  OpenaiResponsesTool,
  OpenaiTool,
  OpenaiToolsOptions,
} from '@x/core';
export type { AppAdapter, Binding, Bindings, ScanOptions, ScanWarning, ToolOptions } from '@x/scanner';
export { asyncServe, serve } from '@x/server';
export { ApiKeyAuthenticator, JWTAuthenticator, type Authenticator, type ContextFactory } from '@x/server';
export type { EndpointOptions, HttpOptions, RunningServer, ServeOptions, ServerHandler } from '@x/server';
export { toAiSdkTools, toLangChainTools, toTypeScriptClient } from '@x/core';
export type { AgentToolResult, AgentToolsOptions, AiSdkTool, LangChainTool } from '@x/core';
export { toOpenApiDocument, type OpenApiDocument, type OpenApiDocumentOptions } from '@x/scanner';
