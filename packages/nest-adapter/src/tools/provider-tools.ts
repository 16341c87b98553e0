import { defineModule, type Module } from '@x/core';
import { idOfName, type ScanWarning, type ToolOptions } from '@x/scanner';
import type { Container, NestModule, Provider } from '../app/container';
import { isHandler } from '../app/find-handlers';
import { metadataOf } from '../app/metadata-of';
import { methodsOf, type Method } from '../app/methods-of';
import { callProvider, type ProviderMethod } from './call-provider';
import { hasTools, toolOptionsOf } from './tool';

interface MarkedMethod extends Method, ProviderMethod {
  prototype: object;
  options: ToolOptions;
}

/** The modules of the `@Tool()` methods that are not routes. A faulty one gives a warning, and stops no other. */
export function providerTools(
  container: Container,
  whenReady: () => Promise<unknown>,
): { modules: Module[]; warnings: ScanWarning[] } {
  const modules = new Map<string, Module>();
  const warnings: ScanWarning[] = [];
  for (const method of markedMethods(container)) {
    try {
      const module = moduleOf(method, whenReady);
      if (modules.has(module.id)) throw new Error(`Another has the ID ${module.id}. Give it its own name.`);
      modules.set(module.id, module);
    } catch (error) {
      warnings.push({ message: `${labelOf(method)} is no tool. ${(error as Error).message}` });
    }
  }
  return { modules: [...modules.values()], warnings };
}

/** What runs a provider's method that a binding names, marked or not. */
export function providerMethod(
  container: Container,
  whenReady: () => Promise<unknown>,
  className: string,
  name: string,
): Module['execute'] | undefined {
  const named = providersOf(container, (prototype) => prototype.constructor.name === className);
  const [method] = [...named].flatMap(([prototype, owner]) =>
    methodsOf(prototype)
      .filter(
        (each) => each.name === name && !isHandler(each) && !toolOptionsOf(prototype, name).merged?.hidden,
      )
      .map((each) => ({ ...each, ...owner, prototype, options: {} })),
  );
  return method && moduleOf(method, whenReady).execute;
}

/** A class that several modules provide is given once. */
function providersOf(container: Container, isWanted: (prototype: object) => boolean) {
  const providers = new Map<object, { host: NestModule; provider: Provider }>();
  for (const host of container.getModules().values()) {
    for (const provider of [...host.providers.values(), ...host.controllers.values()]) {
      const prototype = provider.isAlias ? undefined : prototypeOf(provider);
      if (prototype && isWanted(prototype) && !providers.has(prototype)) {
        providers.set(prototype, { host, provider });
      }
    }
  }
  return providers;
}

function markedMethods(container: Container): MarkedMethod[] {
  return [...providersOf(container, hasTools)].flatMap(([prototype, owner]) =>
    methodsOf(prototype).flatMap((method) => {
      const { isMarked, merged: options = {} } = toolOptionsOf(prototype, method.name);
      return isMarked && !options.hidden && !isHandler(method)
        ? [{ ...method, ...owner, prototype, options }]
        : [];
    }),
  );
}

function prototypeOf({ metatype, inject, instance, token }: Provider): object | null | undefined {
  if (metatype && !inject) return metatype.prototype as object | undefined;
  if (typeof instance === 'object' && instance) return Reflect.getPrototypeOf(instance);
  // A factory that has not run yet is known only by its token.
  return typeof token === 'function' ? (token.prototype as object | undefined) : undefined;
}

function moduleOf(method: MarkedMethod, whenReady: () => Promise<unknown>): Module {
  const { prototype, implementation, options } = method;
  if ([prototype.constructor, implementation].some((target) => metadataOf(target, 'guards')?.length)) {
    throw new Error('It has guards, which Nest runs only for routes. Make it a route, or check the context.');
  }
  const { name, description, requiresApproval, annotations, ...rest } = options;
  const streaming = Object.prototype.toString.call(implementation) === '[object AsyncGeneratorFunction]';
  return defineModule({
    ...rest,
    id: idOfName(name ?? labelOf(method)),
    description: description ?? `Calls ${labelOf(method)}`,
    annotations: { streaming, ...annotations, ...(requiresApproval !== undefined && { requiresApproval }) },
    async execute(inputs, context) {
      await whenReady();
      return callProvider(method, inputs, context);
    },
  });
}

function labelOf({ prototype, name }: MarkedMethod): string {
  return `${prototype.constructor.name}.${name}`;
}
