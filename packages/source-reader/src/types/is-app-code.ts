import type ts from 'typescript';
import { isAppFile } from '../program/is-app-file';

/** Whether a node is in the app's own source, and not in a library or the compiler's own types. */
export function isAppCode(node: ts.Node): boolean {
  return isAppFile(node.getSourceFile().fileName);
}
