import ts from 'typescript';
import { getMember } from './members';
import type { Scope } from './scope';
import { Getter, ObjectValue, Opaque, type Value } from './values';

/** What an ES module exports. */
export class Namespace extends ObjectValue {
  /** The modules of its `export *` statements. */
  readonly starred: (() => Value)[] = [];
  #isSearching = false;

  override fallback = (key: string): Value =>
    key === 'default' ? undefined : this.#search((sources) => findExport(sources, key), undefined);

  override keys(): string[] {
    const passedOn = this.#search(
      (sources) =>
        sources.map((load) => load()).flatMap((each) => (each instanceof ObjectValue ? each.keys() : [])),
      [],
    );
    return [...new Set([...super.keys(), ...passedOn.filter((key) => key !== 'default')])];
  }

  /** Files may export each other in a circle. */
  #search<Result>(search: (sources: (() => Value)[]) => Result, none: Result): Result {
    if (this.#isSearching) return none;
    this.#isSearching = true;
    try {
      return search(this.starred);
    } finally {
      this.#isSearching = false;
    }
  }
}

function findExport(sources: readonly (() => Value)[], key: string): Value {
  let fromPackage: Value;
  for (const load of sources) {
    const source = load();
    const found = getMember(source, key);
    if (source instanceof Opaque) fromPackage ??= found;
    else if (found !== undefined) return found;
  }
  return fromPackage;
}

/** `default` of a CommonJS module is all of it, unless it was compiled from an ES module. */
export function importedName(exports: Value, name: string): Value {
  if (name !== 'default' || exports instanceof Namespace) return getMember(exports, name);
  const isCompiled = exports instanceof ObjectValue && exports.properties.has('default');
  return isCompiled ? getMember(exports, name) : exports;
}

/** A module is loaded when one of its names is first used, or at once if it is imported for its effect. */
export function declareImports(node: ts.Statement, scope: Scope): void {
  const { modules } = scope.run;
  if (ts.isImportEqualsDeclaration(node) && ts.isExternalModuleReference(node.moduleReference)) {
    const { expression } = node.moduleReference;
    if (ts.isStringLiteralLike(expression))
      scope.declare(node.name.text, new Getter(modules.defer(expression)));
  }
  if (!ts.isImportDeclaration(node) || !ts.isStringLiteral(node.moduleSpecifier)) return;
  const load = modules.defer(node.moduleSpecifier);
  if (!node.importClause) return void load();

  const { name, namedBindings } = node.importClause;
  const bind = (local: ts.Identifier, imported: string): void =>
    scope.declare(local.text, new Getter(() => importedName(load(), imported)));
  if (name) bind(name, 'default');
  if (!namedBindings) return;
  if (ts.isNamespaceImport(namedBindings)) scope.declare(namedBindings.name.text, new Getter(load));
  else for (const each of namedBindings.elements) bind(each.name, (each.propertyName ?? each.name).text);
}

export function declareExports(node: ts.Statement, scope: Scope): void {
  const { exports } = scope.frame;
  const add = (name: string, read: () => Value): void => void exports?.properties.set(name, new Getter(read));
  if (!ts.isExportDeclaration(node)) {
    const kinds = ts.canHaveModifiers(node) ? (node.modifiers?.map(({ kind }) => kind) ?? []) : [];
    if (!kinds.includes(ts.SyntaxKind.ExportKeyword)) return;
    const isDefault = kinds.includes(ts.SyntaxKind.DefaultKeyword);
    for (const name of declaredNames(node)) add(isDefault ? 'default' : name, () => scope.get(name));
    return;
  }

  const { exportClause, moduleSpecifier: from, isTypeOnly } = node;
  if (isTypeOnly) return;
  const load = from && ts.isStringLiteral(from) ? scope.run.modules.defer(from) : undefined;
  if (!exportClause) {
    if (load && exports instanceof Namespace) exports.starred.push(load);
  } else if (ts.isNamespaceExport(exportClause)) {
    if (load) add(exportClause.name.text, load);
  } else {
    for (const { name, propertyName = name } of exportClause.elements) {
      const { text } = propertyName;
      add(
        name.text,
        withoutReentry(() => (load ? importedName(load(), text) : scope.get(text))),
      );
    }
  }
}

/** Keeps two files that export a name from each other from going round for ever. */
function withoutReentry(read: () => Value): () => Value {
  let isReading = false;
  return () => {
    if (isReading) return undefined;
    isReading = true;
    try {
      return read();
    } finally {
      isReading = false;
    }
  };
}

function declaredNames(node: ts.Statement): string[] {
  if (ts.isVariableStatement(node)) return node.declarationList.declarations.flatMap(boundNames);
  if (ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node)) return [node.name?.text ?? 'default'];
  return ts.isEnumDeclaration(node) || ts.isModuleDeclaration(node) ? [node.name.text] : [];
}

function boundNames(node: ts.VariableDeclaration | ts.ArrayBindingElement): string[] {
  if (ts.isOmittedExpression(node)) return [];
  return ts.isIdentifier(node.name) ? [node.name.text] : [...node.name.elements].flatMap(boundNames);
}
