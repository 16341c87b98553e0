import { ModuleError } from '@x/core';
import type { AppAdapter } from '@x/scanner';
import type { Container } from './app/container';
import { platformOf } from './app/platform-of';
import { versionWarnings } from './app/version-warnings';
import { dispatchToNest } from './dispatch/dispatch-to-nest';
import { listRoutes } from './routes/list-routes';
import { syntaxesOf } from './syntax/syntaxes-of';
import { providerMethod, providerTools } from './tools/provider-tools';

/** The adapter for the app in a container. A call first waits for `whenStarted`. */
export function containerAdapter(container: Container, whenStarted: () => Promise<unknown>): AppAdapter {
  const config = container.applicationConfig;
  const whenReady = async (): Promise<unknown> => {
    if (!container.contextOptions?.preview) return whenStarted();
    throw new ModuleError(
      'MODULE_EXECUTE_ERROR',
      'The Nest app was created as a preview, without its providers, so its tools can be listed but not called.',
    );
  };

  let revision: unknown[] = [];
  return {
    framework: 'nest',
    get precedence() {
      const onFastify = container.getHttpAdapterRef()?.getType() === 'fastify';
      return onFastify || config.getRouteResolutionStrategy?.() === 'specificity' ? 'specificity' : 'order';
    },
    watchesCalls: true,
    listRoutes(options) {
      const httpAdapter = container.getHttpAdapterRef();
      const { routes, warnings = [] } = httpAdapter
        ? listRoutes(container, httpAdapter, options)
        : { routes: [] };
      return {
        routes,
        warnings: [
          ...versionWarnings(httpAdapter),
          ...warnings,
          ...providerTools(container, whenReady).warnings,
        ],
      };
    },
    listModules: () => providerTools(container, whenReady).modules,
    methodOf: (className, method) => providerMethod(container, whenReady, className, method),
    revision() {
      const current = [
        container.getModules().size,
        container.getHttpAdapterRef(),
        config.getGlobalPrefix(),
        config.getGlobalPrefixOptions(),
        config.getVersioning(),
        config.getGlobalPipes().length,
      ];
      if (current.some((value, index) => value !== revision[index])) revision = current;
      return revision;
    },
    syntaxesOf: () => syntaxesOf(platformOf(container.getHttpAdapterRef())),
    async dispatch(request) {
      await whenReady();
      return dispatchToNest(container, request);
    },
  };
}
