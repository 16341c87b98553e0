import type { DynamicModule, FactoryProvider, ModuleMetadata } from '@nestjs/common';
import { Executor, ModuleError, Registry } from '@x/core';
import type { Container } from './app/container';
import { containerOfFactory } from './app/container-of-factory';
import { McpLifecycle } from './mount/mcp-lifecycle';
import type { MountOptions } from './mount/mount-options';

/** How `McpModule` gets options that depend on other providers. */
export interface McpModuleAsyncOptions {
  imports?: ModuleMetadata['imports'];
  inject?: FactoryProvider['inject'];
  useFactory: (...injected: never[]) => MountOptions | Promise<MountOptions>;
}

const OPTIONS = Symbol('McpModule options');
const CONTAINER = Symbol('McpModule container');

/**
 * Does what `mountMcp` does, from a module's imports. `Executor` and `Registry` can then be injected anywhere.
 *
 * @example
 * const imports = [McpModule.forRoot({ exclude: ['^/admin'] })];
 */
// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- Nest wants a module to be a class
export class McpModule {
  static forRoot(options: MountOptions = {}): DynamicModule {
    return McpModule.forRootAsync({ useFactory: () => options });
  }

  /**
   * @example
   * McpModule.forRootAsync({
   *   inject: [ConfigService],
   *   useFactory: (config: ConfigService) => ({ path: config.get('MCP_PATH') }),
   * });
   */
  static forRootAsync({ imports = [], inject = [], useFactory }: McpModuleAsyncOptions): DynamicModule {
    if (typeof useFactory !== 'function') {
      throw new ModuleError('CONFIG_INVALID', 'McpModule.forRootAsync() needs a useFactory function.');
    }
    return {
      module: McpModule,
      global: true,
      imports,
      providers: [
        { provide: OPTIONS, inject, useFactory: useFactory as FactoryProvider['useFactory'] },
        { provide: CONTAINER, useFactory: containerOfFactory },
        {
          provide: McpLifecycle,
          inject: [CONTAINER, OPTIONS],
          useFactory: (container: Container, options: MountOptions = {}) =>
            new McpLifecycle(container, options),
        },
        {
          provide: Executor,
          inject: [McpLifecycle],
          useFactory: (mcp: McpLifecycle) => mcp.endpoint.executor,
        },
        {
          provide: Registry,
          inject: [McpLifecycle],
          useFactory: (mcp: McpLifecycle) => mcp.endpoint.registry,
        },
      ],
      exports: [Executor, Registry],
    };
  }
}
