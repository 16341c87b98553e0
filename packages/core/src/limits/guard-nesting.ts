import { ModuleError } from '../errors/module-error';
import type { Inputs } from '../module/module';

/** Refuses inputs that would overflow a recursive reader. It goes level by level, so it cannot overflow itself. */
export function guardNesting(inputs: Inputs, maxDepth: number): void {
  let level = new Set<object>([inputs]);
  for (let depth = 1; level.size; depth++) {
    if (depth > maxDepth) {
      throw new ModuleError('GENERAL_INVALID_INPUT', `The arguments are nested more than ${maxDepth} deep.`, {
        details: { max_input_depth: maxDepth },
      });
    }
    level = containersIn(level);
  }
}

function containersIn(level: ReadonlySet<object>): Set<object> {
  const inner = new Set<object>();
  for (const container of level) {
    for (const member of Object.values(container) as unknown[]) {
      if (typeof member === 'object' && member !== null && !ArrayBuffer.isView(member)) inner.add(member);
    }
  }
  return inner;
}
