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
  type AnthropicTool,
  type Context,
  type ExecutorOptions,
  type ExportOptions,
  type GeminiTool,
  type Identity,
  type Logger,
  type Middleware,
  type Module,
  type ModuleContext,
  type ModuleDefinition,
  type OpenaiResponsesTool,
  type OpenaiTool,
  type OpenaiToolsOptions,
} from '@x/core';
export type { AppAdapter, Binding, Bindings, ScanOptions, ScanWarning, ToolOptions } from '@x/scanner';
export { asyncServe, serve, type RunningServer, type ServeOptions, type ServerHandler } from '@x/server';
export { ApiKeyAuthenticator, JWTAuthenticator, type Authenticator, type ContextFactory } from '@x/server';
export { contextOf } from './context-of';
export { createAdapter } from './create-adapter';
export type { ExpressApp } from './express-app';
export { mountMcp, type MountedMcp, type MountOptions } from './mount-mcp';
export { scan } from './scan';
export { tool } from './tool';
export { toAiSdkTools, toLangChainTools, toTypeScriptClient } from '@x/core';
export type { AgentToolResult, AgentToolsOptions, AiSdkTool, LangChainTool } from '@x/core';
export { toOpenApiDocument, type OpenApiDocument, type OpenApiDocumentOptions } from '@x/scanner';
