import type { Route } from '../../adapter';
import type { Binding } from '../../binding';
import { methodsOf } from '../../selection/distinct-routes';
import { targetOf } from '../target-of';

/** One method of one of the app's routes. */
export interface BoundRoute {
  /** As the app has it, so its method may be `ALL`. */
  listed: Route;
  method: string;
}

/** A parameter as any framework spells it: `:id`, `{id}` or `<int:id>`. */
export const PARAMETER = /:(\w+)|(?<!:\w+)\{(\w+)\}|<(?:\w+:)?(\w+)>/g;

/** Finds the route of each binding, however it spells the path's parameters. */
export class RouteFinder {
  readonly all: BoundRoute[];
  readonly #byAddress = new Map<string, BoundRoute[]>();

  constructor(routes: readonly Route[]) {
    this.all = routes
      .filter(({ template }) => template)
      .flatMap((listed) => methodsOf(listed, routes).map((method) => ({ listed, method })));
    for (const route of this.all) {
      const { path, controller } = route.listed;
      const handler = controller ? [`${controller.type.name}.${controller.method}`] : [];
      for (const address of [addressOf(route.method, path), ...handler]) {
        this.#byAddress.set(address, [...(this.#byAddress.get(address) ?? []), route]);
      }
    }
  }

  find(binding: Binding): BoundRoute | undefined {
    const target = targetOf(binding);
    if (target?.kind !== 'route') return this.#byAddress.get(binding.target)?.[0];
    const stored = binding.metadata?.x_scan;
    const candidates = (this.#byAddress.get(addressOf(target.method, target.path)) ?? []).filter(
      ({ listed }) => !stored?.inputs || selectorOf(listed) === selectorOf(stored.select ?? {}),
    );
    return candidates.find(({ listed }) => listed.path === target.path) ?? candidates[0];
  }
}

function addressOf(method: string, path: string): string {
  return `${method} ${path.replace(PARAMETER, ':').replace(/\/$/, '')}`;
}

function selectorOf({ version, headers = {} }: Pick<Route, 'version' | 'headers'>): string {
  return JSON.stringify([version, Object.entries(headers).sort()]);
}
