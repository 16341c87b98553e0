import { createRequire } from 'node:module';
import type { Module } from '@x/core';
import type { AppAdapter } from '../../adapter';
import type { Entry } from '../read/read-entries';
import type { CodeTarget } from '../target-of';
import { callableIn, codeModule } from './code-module';
import { findCode } from './find-code';

/** Loads a code target at once, as a scan has to. An app that builds its own classes is asked for them. */
export function requireModule(entry: Entry, target: CodeTarget, adapter: AppAdapter): Module {
  if (target.specifier || !adapter.methodOf) {
    const file = findCode(entry, target);
    return codeModule(entry, target, callableIn(createRequire(file)(file), entry, target));
  }
  const execute = adapter.methodOf(target.exportName, target.member ?? '');
  if (execute) return codeModule(entry, target, { execute });
  throw entry.fault('target', `The app has no ${entry.binding.target}.`, 'BINDING_CALLABLE_NOT_FOUND');
}
