import { isBuiltin } from 'node:module';
import { dirname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import ts from 'typescript';
import { parseAhead } from '../program/parsed-files';
import { ImportResolver, packageFolder, readJson, readText } from '../project/import-resolver';
import type { Evaluation } from './evaluation';
import { fromPlain, getMember } from './members';
import { importedName, Namespace } from './module-syntax';
import { nodeModule } from './node-modules';
import { Scope } from './scope';
import { executeModule, isTried, MissingFile } from './statements';
import { Native, ObjectValue, Opaque, textOf, UNKNOWN, type Value } from './values';

const MAX_FILES = 8000;
const CODE_FILE = /\.[cm]?[jt]sx?$/;

/** At the top of a file, a route is added to a router that the file does not make. */
const ADDS_ROUTES = /^[\w$.]+\.(get|post|put|patch|delete|all|route|openapi|use)\(/m;
const MAKES_ROUTER = /Router\(|new \w*Hono\b|express\(\)/;

/** The app's files, each read once and only when something of it is needed. */
export class Modules {
  readonly projectFolder: string;
  readonly resolver: ImportResolver;
  readonly sources: ts.SourceFile[] = [];
  readonly #run: Evaluation;
  readonly #files = new Map<string, ObjectValue>();
  readonly #packages = new Map<string, Value>();
  readonly #unused = new Map<ts.StringLiteralLike, () => Value>();

  constructor(run: Evaluation) {
    this.#run = run;
    this.projectFolder = packageFolder(run.entry) ?? dirname(run.entry);
    this.resolver = new ImportResolver();
  }

  /** What a file exports. */
  load(file: string): Value {
    return getMember(this.#files.get(file) ?? this.#read(file), 'exports');
  }

  require(specifier: Value, node: ts.Node): Value {
    const text = textOf(specifier);
    if (text === undefined) {
      const user = ts.findAncestor(node.parent, (each) => !ts.isAwaitExpression(each));
      const isForEffect = user && (ts.isExpressionStatement(user) || ts.isArrowFunction(user));
      if (isForEffect)
        this.#run.warn(node, 'Which file is loaded here is not known, so routes that it adds are left out.');
      return UNKNOWN;
    }
    const name = text.startsWith('file:///') ? fileURLToPath(text) : text;
    const found = isBuiltin(name) ? 'package' : this.resolver.resolve(name, node.getSourceFile().fileName);
    if (found === 'package') return this.#package(name.replace(/^(node|npm|jsr):/, ''));
    if (found !== 'missing') return this.load(found.file);
    if (isTried(node)) throw new MissingFile();
    if (!this.#run.condition) {
      this.#run.warn(node, `${text} is not there. If it is generated, routes or inputs may be missing.`);
    }
    return UNKNOWN;
  }

  /** What `import()` gives. */
  importNamespace(specifier: Value, node: ts.Node): Value {
    const exports = this.require(specifier, node);
    if (exports instanceof Namespace || exports instanceof Opaque) return exports;
    return Object.assign(new ObjectValue({ default: importedName(exports, 'default') }), {
      prototype: exports,
    });
  }

  /** Gives a function that loads a module, under the conditions of now. */
  defer(specifier: ts.StringLiteralLike): () => Value {
    const { condition } = this.#run;
    const load = (): Value => {
      this.#unused.delete(specifier);
      return this.#run.within(condition, () => this.require(specifier.text, specifier));
    };
    this.#unused.set(specifier, load);
    return load;
  }

  /** Loads the files that were imported and not needed, if they look as if they add routes to a shared router. */
  loadUnusedRouteFiles(): void {
    const seen = new Set(this.#files.keys());
    for (const [specifier, load] of this.#unused) {
      const found = this.resolver.resolve(specifier.text, specifier.getSourceFile().fileName);
      if (typeof found === 'string' || seen.has(found.file)) continue;
      seen.add(found.file);
      const text = readText(found.file) ?? '';
      if (ADDS_ROUTES.test(text) && !MAKES_ROUTER.test(text)) load();
    }
  }

  #package(name: string): Value {
    if (!this.#packages.has(name)) {
      const opaque = Object.assign(new Opaque(name), { isObject: true });
      this.#packages.set(name, nodeModule(opaque, this.#run) ?? opaque);
    }
    return this.#packages.get(name);
  }

  #read(file: string): ObjectValue {
    const run = this.#run;
    const module = new ObjectValue({ exports: UNKNOWN, filename: file });
    module.madeUnder = run.condition;
    this.#files.set(file, module);
    if (file.endsWith('.json')) module.properties.set('exports', fromPlain(readJson(file)) ?? UNKNOWN);
    const text = CODE_FILE.test(file) && this.sources.length < MAX_FILES ? readText(file) : undefined;
    if (text === undefined) return module;

    const source = parseAhead(file, text);
    this.sources.push(source);
    const exports = source.statements.some(isEsExport) ? new Namespace() : new ObjectValue();
    exports.madeUnder = run.condition;
    module.properties.set('exports', exports);
    const scope = new Scope(run, { self: exports, results: [], exports });
    for (const [name, value] of Object.entries(this.#variables(source, module))) scope.declare(name, value);

    // What a file does when it is loaded has nothing to do with the request or the function that needed it.
    const { observer } = run;
    const callers = run.stack.splice(0);
    run.observer = undefined;
    try {
      run.within(run.condition, () => executeModule(source.statements, scope));
    } finally {
      run.observer = observer;
      run.stack.push(...callers);
    }
    return module;
  }

  #variables(source: ts.SourceFile, module: ObjectValue): Record<string, Value> {
    const file = source.fileName;
    const isEntry = file === this.#run.entry;
    const require = new Native(([specifier], { node }) =>
      this.require(specifier, node.getSourceFile() === source ? node : source),
    );
    require.properties.set('main', this.#files.get(this.#run.entry));
    require.prototype = UNKNOWN;
    module.properties.set('parent', isEntry ? null : UNKNOWN);
    const meta = { url: pathToFileURL(file).href, filename: file, dirname: dirname(file), main: isEntry };
    return {
      module,
      exports: getMember(module, 'exports'),
      require,
      __filename: file,
      __dirname: dirname(file),
      'import.meta': Object.assign(new ObjectValue({ ...meta, env: this.#run.env }), { prototype: UNKNOWN }),
    };
  }
}

function isEsExport(node: ts.Statement): boolean {
  if (ts.isExportAssignment(node)) return !node.isExportEquals;
  const modifiers = ts.canHaveModifiers(node) ? node.modifiers : undefined;
  return (
    ts.isExportDeclaration(node) || !!modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword)
  );
}
