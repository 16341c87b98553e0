import ts from 'typescript';
import { isAppFile } from './is-app-file';

let waiting = new Map<string, ts.SourceFile>();

/** Parses a file of the app, and keeps the tree for the program that mostly follows. */
export function parseAhead(file: string, text: string): ts.SourceFile {
  const known = waiting.get(file);
  const tree = known?.text === text ? known : ts.createSourceFile(file, text, ts.ScriptTarget.ESNext, true);
  waiting.set(file, tree);
  return tree;
}

/** Gives a host's `getSourceFile`, which parses each file once, and takes over the trees that were parsed ahead. */
export function parseOnce(): ts.CompilerHost['getSourceFile'] {
  const ahead = waiting;
  waiting = new Map();
  const parsed = new Map<string, ts.SourceFile | undefined>();

  function parse(file: string, options: ts.CreateSourceFileOptions): ts.SourceFile | undefined {
    const text = ts.sys.readFile(file);
    const tree = ahead.get(file);
    if (text === undefined) return undefined;
    if (tree?.text !== text) {
      const jsDocParsingMode = isAppFile(file) ? ts.JSDocParsingMode.ParseAll : ts.JSDocParsingMode.ParseNone;
      // The binder gives each node its parent too, but only a checker starts it.
      return ts.createSourceFile(file, text, { ...options, jsDocParsingMode }, isAppFile(file));
    }
    tree.impliedNodeFormat = options.impliedNodeFormat;
    options.setExternalModuleIndicator?.(tree);
    return tree;
  }

  return (file, given) => {
    if (!parsed.has(file))
      parsed.set(file, parse(file, typeof given === 'object' ? given : { languageVersion: given }));
    return parsed.get(file);
  };
}
