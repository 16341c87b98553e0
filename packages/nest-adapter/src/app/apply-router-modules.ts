import type { Container } from './container';

// `RouterModule` gives modules their paths in its constructor, which a preview never runs. Nest has no other
// way to those paths. Running the constructor does nothing but record them.

export function applyRouterModules(container: Container): void {
  const modules = container.getModules();
  for (const { metatype: RouterModule, providers } of modules.values()) {
    if (RouterModule.name !== 'RouterModule') continue;
    for (const [token, { instance: routes }] of providers) {
      if (typeof token === 'symbol' && token.description === 'ROUTES') new RouterModule(modules, routes);
    }
  }
}
