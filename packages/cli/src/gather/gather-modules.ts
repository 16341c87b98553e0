import { Registry, type Executor, type ExecutorOptions, type Module, type ModuleFilter } from '@x/core';
import { matchesFilter } from '@x/core/internal';
import type { ScanWarning } from '@x/scanner';
import { appSources } from './app-sources';
import { bindingSources } from './binding-sources';
import { describedSources } from './described-sources';
import { executorFor } from './executor-for';
import { extensionSources } from './extension-sources';
import { logWarning } from './log-warning';
import type { GatherContext, ModuleProvider, NamedSource } from './module-provider';
import { narrowed } from './narrowed';
import { plainHttpWarnings } from './remote-calls';
import { inForeground, withBackground } from './with-background';

/** Every kind of source. Where two modules have one ID, the earlier source keeps it. */
const PROVIDERS: readonly ModuleProvider[] = [appSources, bindingSources, describedSources, extensionSources];

const NO_TOOLS = 'No route or module became a tool. Check the filters: x-scan config --show lists them.';
const CLASH_ADVICE = 'Rename one, or give each app a modulePrefix.';

export interface GatherOptions extends Pick<
  ExecutorOptions,
  'acl' | 'approvalHandler' | 'jobQueue' | 'rateLimitStore'
> {
  /** Make no jobs, as in a process that ends with its one call. */
  foreground?: boolean;
  /** The default logs them. */
  onWarning?: (warning: ScanWarning) => void;
}

export interface Gathered {
  executor: Executor;
  /** What a surface has to pass to the executor. Modules outside it can still be called by other modules. */
  filter: ModuleFilter;
  /** What the filter lets through at the start, in the order of the sources. An `acl` option narrows it too. */
  modules: readonly Module[];
  /** Where the modules come from, for a message. */
  origin: string;
}

/** Puts the modules of all of a job's sources behind one executor. Every command gets its modules here. */
export async function gatherModules(context: GatherContext, options: GatherOptions = {}): Promise<Gathered> {
  const { settings, logger } = context;
  const { onWarning = logWarning.bind(undefined, logger), foreground, ...executorOptions } = options;
  plainHttpWarnings(context).forEach(onWarning);
  const sources: NamedSource[] = [];
  for (const provide of PROVIDERS) sources.push(...(await provide(context, onWarning)));

  const registry = new Registry([], {
    logger: {
      debug: logger.debug.bind(logger),
      info: logger.info.bind(logger),
      warn: (_fields, clash) => onWarning({ message: `${clash} ${CLASH_ADVICE}` }),
      error: logger.error.bind(logger),
    },
  });
  const executor = executorFor(registry, context, executorOptions);
  const wanted = sources
    .map((source) => withBackground(narrowed(source, settings), settings))
    .map((source) => (foreground ? inForeground(source, settings) : source));
  for (const source of wanted) registry.follow(source);

  const filter = { tags: settings.tags, prefix: settings.prefix, readOnly: settings.readOnly };
  const registered = new Set(registry.list());
  const modules = wanted
    .flatMap((source) => source.current())
    .filter((module) => registered.has(module) && matchesFilter(module, filter));
  if (!modules.length && !hasOnlyEmptyApps(context)) onWarning({ message: NO_TOOLS });
  const callable = new Set(executor.list());
  const isShown = (module: Module): boolean =>
    !options.acl || !module.annotations.discoverable || callable.has(module);
  return {
    executor,
    filter,
    modules: modules.filter(isShown),
    origin: [...new Set(sources.map(({ name }) => name))].join(', '),
  };
}

/** Each of those has had a warning of its own. */
function hasOnlyEmptyApps({ apps }: GatherContext): boolean {
  return (
    apps.length > 0 && apps.every(({ adapter }) => !adapter.listRoutes({ withoutFacts: true }).routes.length)
  );
}
