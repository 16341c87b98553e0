import type { Module } from '@x/core';

/** A file of an extensions folder that modules are loaded from. */
export interface ExtensionFile {
  /** The code, or a `module.json`. */
  path: string;
  kind: 'code' | 'executable';
  /** The folders that lead to it and its own name, of which its ID is made. */
  segments: readonly string[];
  /** The `_meta.yaml` beside code, in each spelling that is there. */
  metaFiles: readonly string[];
}

/** What apcore lets a module's object do when it comes and goes. */
export interface Hooks {
  onLoad?: () => unknown;
  onUnload?: () => unknown;
  /** Gives the state that `onResume` of the next version receives. */
  onSuspend?: () => unknown;
  onResume?: (state: unknown) => unknown;
}

/** What one file gave. */
export interface Extension {
  modules: readonly Module[];
  hooks?: Hooks;
}

export type Warn = (message: string) => void;
