export type { AclConditions, AclRule, AclRules } from './acl/acl-rules';
export type { AgentToolResult, AgentToolsOptions } from './agents/agent-tools';
export { toAiSdkTools, type AiSdkRun, type AiSdkTool } from './agents/to-ai-sdk-tools';
export { toLangChainTools, type LangChainRun, type LangChainTool } from './agents/to-lang-chain-tools';
export type { ApprovalDecision, ApprovalHandler, ApprovalRequest } from './approval/approval-handler';
export type { ErrorCode } from './errors/error-codes';
export { ModuleError, type ModuleErrorOptions, type WireError } from './errors/module-error';
export { Executor } from './executor/executor';
export type { CallOptions, ExecutorOptions } from './executor/executor-options';
export type { Middleware } from './executor/middleware';
export { toTypeScriptClient } from './export/client/to-type-script-client';
export { toGeminiTools, type GeminiTool } from './export/gemini/to-gemini-tools';
export type { ExportOptions } from './export/list-tools';
export { toAnthropicTools, type AnthropicTool } from './export/to-anthropic-tools';
export {
  toOpenaiResponsesTools,
  toOpenaiTools,
  type OpenaiResponsesTool,
  type OpenaiTool,
  type OpenaiToolsOptions,
} from './export/to-openai-tools';
export type { Rate } from './limits/parse-rate';
export type { RateLimitStore } from './limits/rate-limit-store';
export type { LogLevel, LogOptions } from './log-options';
export { createLogger, type Logger } from './logger';
export type { Annotations } from './module/annotations';
export {
  createContext,
  type Answer,
  type CallerRequest,
  type Context,
  type Identity,
  type Progress,
  type Question,
} from './module/context';
export { defineModule, type ModuleDefinition } from './module/define-module';
export type { Example, Inputs, Module, ModuleCaller, ModuleContext } from './module/module';
export type { ModuleFilter } from './module/module-filter';
export { toolNameOf } from './module/module-id';
export { ModuleResult, type Content, type HttpDetails, type ModuleResultInit } from './module/module-result';
export { Registry, type ModuleSource, type RegistryChange, type RegistryOptions } from './module/registry';
export { isSchema } from './schema/is-schema';
export type { JsonSchema, JsonType } from './schema/json-schema';
export type { InputsOf, Schema, Side } from './schema/schema';
export { toJsonSchema, type ToJsonSchemaOptions } from './schema/to-json-schema';
export type { ValidationIssue } from './schema/validation';
export type { Metrics } from './telemetry/metrics';
export type { SpanRecord } from './telemetry/tracing/span-record';
