import ts from 'typescript';

/** One program of files that are in memory, with no package's types. A test file makes one for all its cases. */
export function memoryProgram(files: Record<string, string>) {
  const options = {
    allowJs: true,
    strictNullChecks: true,
    experimentalDecorators: true,
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.Preserve,
    moduleDetection: ts.ModuleDetectionKind.Force,
    lib: ['lib.es5.d.ts', 'lib.es2015.promise.d.ts'],
    types: [],
  };
  const sources = new Map(Object.entries(files).map(([name, text]) => [`/app/${name}`, text]));
  const host = ts.createCompilerHost(options, true);
  host.fileExists = (name) => sources.has(name);
  host.directoryExists = (name) => name === '/app';
  host.readFile = (name) => sources.get(name) ?? ts.sys.readFile(name);
  const program = ts.createProgram([...sources.keys()], options, host);
  return {
    checker: program.getTypeChecker(),
    file: (name: string) => program.getSourceFile(`/app/${name}`)!,
  };
}
