import ts from 'typescript';
import type { Question } from './compiler';
import { parseFile, programWith, resolveTypes } from './shallow-program';

export type Declaration = ts.NamedDeclaration;

export interface Found {
  declarations: readonly Declaration[];
  /** The way to them led through `import type` or `export type`. */
  isTypeOnly: boolean;
}

const EXPORTS_ALL = /\bexport\s+(type\s+)?\*/;

/** Follows a name to its declarations. Mostly that takes only the files on the way, where a program would parse all. */
export function findDeclarations(question: Question, asker: string): Found {
  const { file, name, isExport } = question;
  const search = new SyntaxSearch(asker);
  const declarations = isExport ? search.findExport(file, name) : search.findLocal(file, name);
  if (declarations.length) return { declarations, isTypeOnly: search.isTypeOnly };
  return { declarations: findWithChecker(question, asker), isTypeOnly: false };
}

class SyntaxSearch {
  isTypeOnly = false;
  readonly #seen = new Set<string>();

  constructor(private readonly asker: string) {}

  findLocal(path: string, name: string): Declaration[] {
    const file = parseFile(path);
    const imported = file && listImports(file).get(name);
    if (!imported) return file ? findOwn(file, name) : [];
    this.isTypeOnly ||= imported.isTypeOnly;
    return this.#findImported(path, imported.from, imported.name);
  }

  findExport(path: string, name: string): Declaration[] {
    if (this.#seen.has(path + name)) return [];
    this.#seen.add(path + name);
    const file = parseFile(path, (text) => text.includes(name) || EXPORTS_ALL.test(text));
    if (!file) return [];

    const passedOn: { from: string; isTypeOnly: boolean }[] = [];
    for (const statement of file.statements) {
      if (name === 'default' && ts.isExportAssignment(statement) && ts.isIdentifier(statement.expression))
        return this.findLocal(path, statement.expression.text);
      if (!ts.isExportDeclaration(statement)) continue;
      const { exportClause, isTypeOnly } = statement;
      const from = specifierIn(statement);
      if (!exportClause && from !== undefined) passedOn.push({ from, isTypeOnly });
      const listed = listExports(statement).find((each) => each.name.text === name);
      if (!listed) continue;
      this.isTypeOnly ||= isTypeOnly || listed.isTypeOnly;
      const inner = (listed.propertyName ?? listed.name).text;
      return from === undefined ? this.findLocal(path, inner) : this.#findImported(path, from, inner);
    }

    const own =
      name === 'default'
        ? listDeclarations(file).filter((each) => hasModifier(each, ts.ModifierFlags.Default))
        : findOwn(file, name).filter((each) => hasModifier(each, ts.ModifierFlags.Export));
    if (own.length) return own;
    for (const { from, isTypeOnly } of passedOn) {
      const found = this.#findImported(path, from, name);
      if (!found.length) continue;
      this.isTypeOnly ||= isTypeOnly;
      return found;
    }
    return [];
  }

  #findImported(importer: string, from: string, name: string): Declaration[] {
    const path = resolveTypes(from, importer, this.asker);
    return path === undefined ? [] : this.findExport(path, name);
  }
}

/** For what syntax does not show plainly: a dotted name, `export =`, `declare module`. */
function findWithChecker({ file, name, isExport }: Question, asker: string): readonly Declaration[] {
  const program = programWith(file, 'commonjs', asker);
  const checker = program.getTypeChecker();
  const sourceFile = program.getSourceFile(file);
  if (!sourceFile) return [];
  const target = (symbol?: ts.Symbol) =>
    symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const memberOf = (owner: ts.Symbol | undefined, key: string) =>
    target(owner && checker.getExportsOfModule(owner).find((each) => each.name === key));

  const [first = '', ...members] = name.split('.');
  const [declaredModule] = sourceFile.statements
    .filter(ts.isModuleDeclaration)
    .filter((each) => ts.isStringLiteral(each.name));
  const module =
    checker.getSymbolAtLocation(sourceFile) ??
    (declaredModule && checker.getSymbolAtLocation(declaredModule.name));
  // A default import of CommonJS is the module itself.
  const start = isExport
    ? (memberOf(module, first) ?? (first === 'default' ? module : undefined))
    : target(checker.resolveName(first, sourceFile, ts.SymbolFlags.Type | ts.SymbolFlags.Namespace, false));
  return members.reduce(memberOf, start)?.declarations ?? [];
}

export const hasModifier = (node: Declaration, flag: ts.ModifierFlags): boolean =>
  (ts.getCombinedModifierFlags(node) & flag) !== 0;

export const specifierIn = ({ moduleSpecifier }: ts.ExportDeclaration): string | undefined =>
  (moduleSpecifier as ts.StringLiteral | undefined)?.text;

export const listExports = ({ exportClause }: ts.ExportDeclaration): readonly ts.ExportSpecifier[] =>
  exportClause && ts.isNamedExports(exportClause) ? exportClause.elements : [];

/** Where each name that a file imports comes from. The `name` of a whole module is `*`. */
export function listImports(
  file: ts.SourceFile,
): Map<string, { from: string; name: string; isTypeOnly: boolean }> {
  const imports = new Map<string, { from: string; name: string; isTypeOnly: boolean }>();
  for (const statement of file.statements) {
    if (ts.isImportEqualsDeclaration(statement) && ts.isExternalModuleReference(statement.moduleReference)) {
      const from = (statement.moduleReference.expression as ts.StringLiteral).text;
      imports.set(statement.name.text, { from, name: 'default', isTypeOnly: statement.isTypeOnly });
    }
    if (!ts.isImportDeclaration(statement) || !statement.importClause) continue;
    const { name, namedBindings, phaseModifier } = statement.importClause;
    const from = (statement.moduleSpecifier as ts.StringLiteral).text;
    const add = (local: ts.Identifier, imported: string, isTypeOnly = false) =>
      imports.set(local.text, {
        from,
        name: imported,
        isTypeOnly: isTypeOnly || phaseModifier === ts.SyntaxKind.TypeKeyword,
      });
    if (name) add(name, 'default');
    if (namedBindings && ts.isNamespaceImport(namedBindings)) add(namedBindings.name, '*');
    else
      for (const each of namedBindings?.elements ?? [])
        add(each.name, (each.propertyName ?? each.name).text, each.isTypeOnly);
  }
  return imports;
}

/** What a file declares under a name at its top level. */
export function findOwn(file: ts.SourceFile, name: string): Declaration[] {
  return listDeclarations(file).filter(
    (each) => each.name && ts.isIdentifier(each.name) && each.name.text === name,
  );
}

function listDeclarations({ statements }: ts.SourceFile): Declaration[] {
  return statements.flatMap((statement): readonly Declaration[] => {
    if (ts.isVariableStatement(statement)) return statement.declarationList.declarations;
    return 'name' in statement ? [statement as ts.Node as Declaration] : [];
  });
}
