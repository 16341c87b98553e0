import type { AppAdapter, Route } from '../adapter';
import type { FieldSyntaxes } from '../field-syntax';

export function syntaxesOnDemand(adapter: AppAdapter, route: Route): () => FieldSyntaxes {
  let syntaxes: FieldSyntaxes | undefined;
  return () => (syntaxes ??= adapter.syntaxesOf?.(route) ?? {});
}
