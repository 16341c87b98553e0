import ts from 'typescript';
import { appPrograms } from '../program/app-programs';
import { neededPackages } from '../program/needed-packages';
import { isFunction } from '../sites/value-trail';
import { exportedFunction } from './exported-function';
import { functionFacts } from './function-facts';
import type { FunctionReader } from './function-reader';

/** As for routes, a first look without packages tells whose types the signatures need. */
export function readFunctions(files: readonly [string, ...string[]]): FunctionReader {
  const programWith = appPrograms(files);
  const bare = programWith(new Set());
  const needed = files.flatMap((file) => {
    const middleware = outermostFunctions(bare.getSourceFile(file));
    const site = { middleware, handler: undefined, registration: undefined };
    return [...neededPackages(site, bare.getTypeChecker())];
  });
  const program = needed.length ? programWith(new Set(needed)) : bare;
  const checker = program.getTypeChecker();

  return (file, exportName) => {
    const source = program.getSourceFile(file);
    const found = source && exportedFunction(source, exportName, checker);
    return found && functionFacts(found, checker);
  };
}

function outermostFunctions(file: ts.SourceFile | undefined): ts.FunctionLikeDeclaration[] {
  const found: ts.FunctionLikeDeclaration[] = [];
  const visit = (node: ts.Node): void => {
    if (isFunction(node)) found.push(node);
    else node.forEachChild(visit);
  };
  file?.forEachChild(visit);
  return found;
}
