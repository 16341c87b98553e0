import { join } from 'node:path';
import ts from 'typescript';

/** The exports of these packages that lack a doc comment, or, where they can be called, an example. */
export function undocumentedExports(folders) {
  const entries = folders.map((folder) => join(folder, 'dist/index.d.ts'));
  const program = ts.createProgram(entries, { module: ts.ModuleKind.Node20, types: [] });
  const checker = program.getTypeChecker();
  const exported = entries
    .flatMap((entry) => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry))))
    .map((symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol));

  return [...new Set(exported)].flatMap((symbol) => {
    const hasExample = symbol.getJsDocTags(checker).some(({ name }) => name === 'example');
    if (!symbol.getDocumentationComment(checker).length) return `${symbol.name} has no doc comment`;
    return symbol.flags & ts.SymbolFlags.Value && !hasExample ? `${symbol.name} has no @example` : [];
  });
}
