import { dereference } from './dereference';
import { listOf, type Document, type Operation, type Server } from './document';

export interface ListedOperation {
  /** In capitals. */
  method: string;
  path: string;
  /** What its servers put in front of the path, each with no slash at the end. */
  prefixes: string[];
  /** With the parameters of its path ahead of its own. */
  operation: Operation;
}

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch'];

export function listOperations(document: Document): ListedOperation[] {
  return Object.entries(document.paths ?? {}).flatMap(([path, given]) => {
    const item = dereference(given, document);
    return METHODS.flatMap((method) => {
      const own = item?.[method] as Operation | undefined;
      if (!item || !own) return [];
      const servers = [own, item, document].map((each) => listOf(each.servers)).find(({ length }) => length);
      return {
        method: method.toUpperCase(),
        path: path.replace(/^\/?/, '/'),
        prefixes: (servers ?? [{ url: document.basePath }]).map(prefixOf),
        operation: { ...own, parameters: [...listOf(item.parameters), ...listOf(own.parameters)] },
      };
    });
  });
}

/** What the document's first server puts in front of the paths. */
export function serverPath({ servers, basePath }: Document): string {
  return prefixOf(listOf(servers)[0] ?? { url: basePath });
}

function prefixOf({ url, variables }: Server): string {
  return (url ?? '')
    .replace(/\{(.+?)\}/g, (whole, name: string) => variables?.[name]?.default ?? whole)
    .replace(/^([^/]*\/\/[^/]*|[^/]*[.:][^/]*)/, '')
    .replace(/^\/?/, '/')
    .replace(/\/+$/, '');
}
