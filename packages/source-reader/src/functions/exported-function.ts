import ts from 'typescript';
import { commentsOnDeclaration } from '../comments/comment-above';
import { parseComment, type ParsedComment } from '../comments/parse-comment';

export interface ExportedFunction {
  /** One for each overload. */
  signatures: readonly [ts.Signature, ...ts.Signature[]];
  comment: ParsedComment;
}

/** The function that a file exports under a name, wherever it is declared. */
export function exportedFunction(
  file: ts.SourceFile,
  name: string,
  checker: ts.TypeChecker,
): ExportedFunction | undefined {
  const module = checker.getSymbolAtLocation(file);
  const exported = module && checker.tryGetMemberInModuleExports(name, module);
  if (!exported) return undefined;
  const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
  const [first, ...overloads] = checker.getTypeOfSymbol(symbol).getCallSignatures();
  if (!first) return undefined;

  const declarations = [...(exported.declarations ?? []), ...(symbol.declarations ?? [])];
  const doc = declarations.flatMap(commentsOnDeclaration).find(({ isDoc }) => isDoc);
  return { signatures: [first, ...overloads], comment: parseComment(doc?.lines ?? []) };
}
