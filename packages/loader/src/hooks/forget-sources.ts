import { forgetCompiled } from '../compile/compile-source';
import { importAnew } from './hook-import';

/** Has the next import of these files read and run them again. What was imported earlier goes on as it is. */
export function forgetSources(files: ReadonlySet<string>): void {
  for (const file of files) Reflect.deleteProperty(require.cache, file);
  forgetCompiled(files);
  importAnew(files);
}
