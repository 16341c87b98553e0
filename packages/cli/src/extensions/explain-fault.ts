import { dirname } from 'node:path';
import { inspect, types } from 'node:util';
import { positionInProject } from '@x/loader/internal';

const MISSING_PACKAGE = /Cannot find (?:module|package) '((?:@[\w.-]+\/)?\w[\w.-]*)(?:\/[^']*)?'/;

/** What went wrong with a file, and where, in one sentence or two. */
export function explainFault(error: unknown): string {
  if (!(error instanceof Error || types.isNativeError(error))) return `It threw ${inspect(error)}.`;
  const { name, code, stack, position = positionOutsideCore(stack ?? '') } = error as Fault;
  if (code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return 'It kept the process busy past --load-timeout.';
  const message = error.message.replace(/\nRequire stack:[^]*/, '').replace(/\.?\s*$/, '');
  const kind = name === 'Error' || name === 'ModuleError' ? '' : `${name}: `;
  const missing = MISSING_PACKAGE.exec(message)?.[1];
  const sentence = `${kind}${message}${position ? ` (at ${position})` : ''}`.replace(/[^?]$/, '$&.');
  return missing ? `${sentence} Run npm install ${missing}.` : sentence;
}

/** A linked copy of `@x/core` looks like a part of the project. */
function positionOutsideCore(stack: string): string | undefined {
  const core = dirname(require.resolve('@x/core'));
  const frames = stack.split('\n').filter((frame) => !frame.includes(core));
  return positionInProject(frames.join('\n'));
}

interface Fault extends NodeJS.ErrnoException {
  /** Where a compiler found a syntax error. */
  position?: string;
}
