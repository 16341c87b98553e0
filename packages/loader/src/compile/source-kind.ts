import { compileFunction } from 'node:vm';
import { nearestPackage } from './nearest-package';

export type ModuleFormat = 'module' | 'commonjs';

export const isTypeScript = (file: string): boolean => /\.([cm]?ts|tsx)$/.test(file);

/** Whether Node cannot run the file as it is written. */
export const needsCompiling = (file: string): boolean => isTypeScript(file) || file.endsWith('.jsx');

/** Whether the file is code of the project or its workspace, and not of an installed package. */
export const isProjectSource = (file: string): boolean =>
  needsCompiling(file) || (/\.[cm]?js$/.test(file) && !/[\\/]node_modules[\\/]/.test(file));

/** The name of the installed package that a file belongs to. */
export const packageOfFile = (file: string): string | undefined =>
  /^.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file.replaceAll('\\', '/'))?.[1];

/** Whether the file's extension or package makes it an ES module. */
export function isDeclaredModule(file: string): boolean {
  if (/\.[cm][jt]s$/.test(file)) return /\.m[jt]s$/.test(file);
  return nearestPackage(file)?.manifest.type === 'module';
}

/** Whether this JavaScript is free of `import`, `export` and top-level `await`. */
export function parsesAsCommonJs(code: string): boolean {
  try {
    compileFunction(code.replace(/^#!/, '//'));
    return true;
  } catch {
    return false;
  }
}
