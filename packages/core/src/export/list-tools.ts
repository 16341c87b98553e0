import { Executor } from '../executor/executor';
import type { Logger } from '../logger';
import type { Context } from '../module/context';
import type { ModuleFilter } from '../module/module-filter';
import { toolNameOf } from '../module/module-id';
import type { Registry } from '../module/registry';
import type { JsonSchema } from '../schema/json-schema';
import { wellFormedText } from '../schema/json/json-value';
import { portableSchema } from '../schema/portable-schema';
import { annotationSuffix } from './annotation-suffix';

/** What every vendor's format takes. */
export interface ExportOptions extends ModuleFilter {
  /** End each description with the module's annotations, which these formats have no field for. */
  embedAnnotations?: boolean;
  /** Where warnings go. The default is the executor's logger, or stderr. */
  logger?: Logger;
}

/** A tool before it is put into a vendor's shape. The schema is a copy of the module's. */
export interface Tool {
  name: string;
  description: string;
  schema: JsonSchema;
}

/** The tools to export, and how a format warns about them. */
export function listTools(
  source: Registry | Executor,
  options: ExportOptions & { context?: Partial<Context> },
  vendor?: { name: string; maxTools: number },
): { tools: Tool[]; warn: (message: string) => void } {
  const executor = source instanceof Executor ? source : new Executor(source);
  const logger = options.logger ?? executor.logger;
  const modules = executor.list({ ...options.context, filter: options });
  const tools = modules.map(({ id, description, annotations, inputSchema }) => ({
    name: toolNameOf(id),
    description:
      wellFormedText(description) + (options.embedAnnotations ? annotationSuffix(annotations) : ''),
    schema: portableSchema(inputSchema, 'input'),
  }));
  const warn = (message: string): void => logger.warn({}, message);
  if (vendor && tools.length > vendor.maxTools) {
    const { name, maxTools } = vendor;
    warn(`${name} takes ${maxTools} tools at most, and there are ${tools.length}. Filter by tags or prefix.`);
  }
  return { tools, warn };
}
