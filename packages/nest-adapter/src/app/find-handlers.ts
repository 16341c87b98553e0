import { applyRouterModules } from './apply-router-modules';
import type { Class, Container, NestModule } from './container';
import { metadataOf } from './metadata-of';
import { methodsOf, type Method } from './methods-of';

/** A method of a controller that answers requests. */
export interface Handler extends Method {
  controller: Class;
  instance: unknown;
  module: NestModule;
  /** What `RouterModule` puts in front of the controller's path. */
  modulePath: string;
  controllerPath: string;
}

/** Every handler in the order that Nest registers them. It reads classes, so it needs no instances. */
export function findHandlers(container: Container): Handler[] {
  if (container.contextOptions?.preview) applyRouterModules(container);
  const suffix = container.getModules().applicationId;
  return eagerModules(container).flatMap((module) => {
    const { metatype, controllers } = module;
    const modulePath =
      metadataOf(metatype, 'modulePath', { suffix }) ?? metadataOf(metatype, 'modulePath') ?? '';
    return [...controllers.values()].flatMap(({ metatype: controller, instance }) => {
      const methods = methodsOf(controller.prototype).filter(isHandler);
      return [metadataOf(controller, 'path') ?? []]
        .flat()
        .flatMap((controllerPath) =>
          methods.map((method) => ({ ...method, controller, instance, module, modulePath, controllerPath })),
        );
    });
  });
}

export function isHandler({ implementation }: Method): boolean {
  return metadataOf(implementation, 'path') !== undefined;
}

/** The root module and all that it imports. Nest serves no controller of a module that was loaded lazily. */
function eagerModules(container: Container): NestModule[] {
  const modules = [...container.getModules().values()];
  const root = modules.find(({ metatype }) => metatype.name !== 'InternalCoreModule');
  const reached = new Set(root ? [root] : []);
  for (const module of reached) for (const imported of module.imports) reached.add(imported);
  return modules.filter((module) => reached.has(module));
}
