import type { Binding } from '@x/scanner';

/** What a binding is to become, with comments to put above it. Without `binding`, it is taken out. */
export interface Edit {
  binding?: Binding;
  remarks?: readonly string[];
}

/** A file of bindings that can be changed without losing what a person wrote in it. */
export interface BindingDocument {
  path: string;
  /** Empty for a file that is not there yet. */
  text: string;
  entries: readonly { binding: Binding; hasComments: boolean }[];
  /** Takes one edit for each entry. It gives nothing where the file is to go. */
  render(edits: readonly Edit[], added: readonly Binding[]): string | undefined;
}

export const HEADER = 'Written by x-scan. Edit it freely: the next scan keeps your changes and comments.';
