export { contextOf } from './context-of';
export { createAdapter } from './create-adapter';
export type { ExpressApp } from './express-app';
export { mountMcp, type MountOptions } from './mount-mcp';
export { scan } from './scan';
export { tool } from './tool';

// The same in every adapter, so that one install is enough.
export {
  createContext,
  createLogger,
  defineModule,
  Executor,
  ModuleError,
  ModuleResult,
  Registry,
  toAiSdkTools,
  toAnthropicTools,
  toGeminiTools,
  toLangChainTools,
  toOpenaiResponsesTools,
  toOpenaiTools,
  toTypeScriptClient,
} from '@x/core';
export type {
  AclRules,
  AgentToolResult,
  AgentToolsOptions,
  AiSdkTool,
  AnthropicTool,
  ApprovalHandler,
  CallOptions,
  Context,
  ExecutorOptions,
  ExportOptions,
  GeminiTool,
  Identity,
  LangChainTool,
  Logger,
  Middleware,
  Module,
  ModuleContext,
  ModuleDefinition,
  OpenaiResponsesTool,
  OpenaiTool,
  OpenaiToolsOptions,
} from '@x/core';
export { routeOf, toOpenApiDocument } from '@x/scanner';
export type { Binding, Bindings, OpenApiDocument, ScanOptions, ScanWarning, ToolOptions } from '@x/scanner';
export { ApiKeyAuthenticator, asyncServe, JWTAuthenticator, serve } from '@x/server';
export type {
  Authenticator,
  ContextFactory,
  MountedMcp,
  RunningServer,
  ServeOptions,
  ServerHandler,
} from '@x/server';
