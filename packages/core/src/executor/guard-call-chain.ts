import { ModuleError } from '../errors/module-error';

export interface CallChainLimits {
  maxCallDepth: number;
  maxModuleRepeats: number;
}

/** Refuses to add `id` to a chain of running modules that would be too deep, circular or repetitive. */
export function guardCallChain(chain: readonly string[], id: string, limits: CallChainLimits): void {
  if (!chain.length) return;
  const refuse = (code: string, fault: string): ModuleError =>
    new ModuleError(code, `${fault}: ${[...chain, id].join(' → ')}`, {
      details: { call_chain: [...chain, id] },
    });

  if (chain.length >= limits.maxCallDepth) {
    throw refuse('CALL_DEPTH_EXCEEDED', `Calls are nested more than ${limits.maxCallDepth} deep`);
  }
  if (chain.includes(id) && chain.at(-1) !== id) {
    throw refuse('CIRCULAR_CALL', 'Modules call each other in a circle');
  }
  if (chain.filter((each) => each === id).length >= limits.maxModuleRepeats) {
    throw refuse(
      'CALL_FREQUENCY_EXCEEDED',
      `${id} is running more than ${limits.maxModuleRepeats} times at once`,
    );
  }
}
