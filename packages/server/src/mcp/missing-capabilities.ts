import type { Caller } from './caller';
import type { Service } from './service';

/** The capabilities that a tool lists in `metadata.clientCapabilities` and the client has not declared. */
export function missingCapabilities(
  { executor, toolbox }: Service,
  caller: Caller,
  name: string,
  declared: object = {},
): string[] {
  const module = executor.registry.get(name);
  const needed = module?.metadata.clientCapabilities;
  if (!module || !Array.isArray(needed)) return [];
  const missing = needed.map(String).filter((capability) => !Object.hasOwn(declared, capability));
  // The refusal must not give away a tool that is not on offer.
  return missing.length && toolbox.modules(caller).includes(module) ? missing : [];
}
