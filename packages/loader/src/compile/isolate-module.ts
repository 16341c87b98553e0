import ts from 'typescript';
import type { CompileRequest, Meaning, Metadata, Question } from './compiler';
import { findOwn, listExports, listImports, specifierIn } from './find-declarations';
import { parseFile, resolveTypes } from './shallow-program';
import { recordedAnnotations, spellAnnotation } from './type-metadata';

interface Edit {
  start: number;
  end: number;
  text: string;
}

/**
 * Rewrites a file so that swc, which sees no other file, compiles it as `tsc` would: an annotation that becomes
 * metadata says plainly what it is, and so does the export of a type. Lines stay where they are.
 * Gives nothing if the file needs `tsc` after all.
 */
export function isolateModule(
  request: CompileRequest,
  ask: (question: Question) => Meaning,
): string | undefined {
  const file = parseFile(request.file);
  const isolator = file && new Isolator(file, request, ask);
  if (!isolator || isolator.usesInlinedEnum()) return undefined;
  return [...isolator.markExportedTypes(), ...isolator.spellMetadata()]
    .sort((a, b) => b.start - a.start)
    .reduce((source, { start, end, text }) => source.slice(0, start) + text + source.slice(end), file.text);
}

class Isolator {
  readonly #imports: ReturnType<typeof listImports>;

  constructor(
    private readonly file: ts.SourceFile,
    private readonly request: CompileRequest,
    private readonly ask: (question: Question) => Meaning,
  ) {
    this.#imports = listImports(file);
  }

  usesInlinedEnum(): boolean {
    const { text } = this.file;
    const owners = new Set(text.match(/\b[A-Z][\w$]*(?=[.[][\w'"])/g));
    const isInlined = (name: string) => this.#imports.has(name) && this.#lookUp(name).kind === 'inlined';
    return /\bdeclare\s+const\s+enum\b/.test(text) || [...owners].some(isInlined);
  }

  markExportedTypes(): Edit[] {
    return this.file.statements.filter(ts.isExportDeclaration).flatMap((statement) => {
      const from = specifierIn(statement);
      return listExports(statement).flatMap((element) => {
        const name = (element.propertyName ?? element.name).text;
        if (statement.isTypeOnly || element.isTypeOnly || (from === undefined && !this.#imports.has(name)))
          return [];
        const { kind } = from === undefined ? this.#lookUp(name) : this.#lookUpExport(from, name);
        const start = element.getStart();
        return kind === 'type' || kind === 'inlined' ? { start, end: start, text: 'type ' } : [];
      });
    });
  }

  spellMetadata(): Edit[] {
    if (!this.request.options.emitDecoratorMetadata || !this.file.text.includes('@')) return [];
    return recordedAnnotations(this.file).map((type) => {
      const [first = '', ...more] = type.getText().split('\n');
      const text = [
        this.#spell(type).padEnd(first.length),
        ...more.map((line) => ' '.repeat(line.length)),
      ].join('\n');
      return { start: type.getStart(), end: type.end, text };
    });
  }

  /** `classes` is what to spell a class as, if not as itself. */
  #spell(type: ts.TypeNode, classes?: Metadata): string {
    const { strict = false, strictNullChecks = strict } = this.request.options;
    return spellAnnotation(type, strictNullChecks, (reference) => {
      const written = reference.typeName.getText();
      const [name = ''] = written.split('.');
      const inner = findInnerDeclaration(reference, name);
      if (inner && ts.isTypeParameterDeclaration(inner))
        return inner.constraint && !classes ? this.#spell(inner.constraint, 'any') : 'any';
      const imported = this.#imports.get(name);
      // swc works out what a function declares for itself, and looks a global up as the code runs.
      if (inner || (!imported && !findOwn(this.file, name).length))
        return name === 'ReadonlyArray' ? 'any[]' : (classes ?? written);

      const { kind, metadata } = this.#lookUp(written, true);
      if (metadata && metadata !== 'class') return metadata;
      if (imported?.isTypeOnly || kind === 'type') return classes ?? (metadata ? 'Function' : 'any');
      return classes ?? written;
    });
  }

  #lookUp(written: string, asType = false): Meaning {
    const [local = '', ...members] = written.split('.');
    const imported = this.#imports.get(local);
    if (!imported) return this.ask({ file: this.request.file, name: written, isExport: false, asType });
    const path = imported.name === '*' ? members : [imported.name, ...members];
    return path.length ? this.#lookUpExport(imported.from, path.join('.'), asType) : { kind: 'value' };
  }

  #lookUpExport(specifier: string, name: string, asType = false): Meaning {
    const file = resolveTypes(specifier, this.request.file, this.request.file);
    return file === undefined ? { kind: 'unknown' } : this.ask({ file, name, isExport: true, asType });
  }
}

/** What a name means at a place, where that is not what it means at the top of the file. */
function findInnerDeclaration(place: ts.Node, name: string): ts.Node | undefined {
  const { parent } = place;
  if (ts.isSourceFile(parent)) return undefined;
  const { typeParameters = [], statements = [] } = parent as {
    typeParameters?: ts.Node[];
    statements?: ts.Node[];
  };
  const declares = (node: ts.Node) => (node as { name?: ts.Node }).name?.getText() === name;
  return [...typeParameters, ...statements].find(declares) ?? findInnerDeclaration(parent, name);
}
