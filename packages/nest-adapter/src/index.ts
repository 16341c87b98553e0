export type { NestApp } from './app/nest-app';
export { contextOf } from './context-of';
export { createAdapter } from './create-adapter';
export { McpModule, type McpModuleAsyncOptions } from './mcp-module';
export { mountMcp, type MountedMcp } from './mount-mcp';
export type { MountOptions } from './mount/mount-options';
export { scan } from './scan';
export { Tool } from './tools/tool';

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
export { toAiSdkTools, toLangChainTools, toTypeScriptClient } from '@x/core';
export type { AgentToolResult, AgentToolsOptions, AiSdkTool, LangChainTool } from '@x/core';
export { toOpenApiDocument, type OpenApiDocument, type OpenApiDocumentOptions } from '@x/scanner';
