import type { ResolveFnOutput, ResolveHookContext } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { facadeFor } from '../compile/facade';
import { forgetResolutions, resolveSource } from '../compile/resolve-source';
import { isProjectSource, needsCompiling } from '../compile/source-kind';
import { substituteFor } from '../substitute/substitute-for';

const toFile = (url?: string) => (url?.startsWith('file:') ? fileURLToPath(url) : undefined);
const found = (url: string): ResolveFnOutput => ({ url, shortCircuit: true });

/** What x-scan adds to Node's resolving of an `import`. It works on whichever thread runs the hooks. */
export class ImportResolver {
  readonly #versions = new Map<string | undefined, number>();
  readonly #bareJson = new Set<string>();

  /** A substitute, or a file that TypeScript would take in place of Node's. */
  beforeNode(specifier: string, { parentURL }: ResolveHookContext): ResolveFnOutput | undefined {
    const importer = toFile(parentURL);
    if (importer === undefined) return undefined;
    if (substituteFor(specifier, importer))
      return found(`data:text/javascript,${encodeURIComponent(facadeFor(specifier, importer))}`);
    const file = needsCompiling(importer) ? findSource(specifier, importer) : undefined;
    return file !== undefined && isProjectSource(file) ? found(pathToFileURL(file).href) : undefined;
  }

  /** Also for a package: one that is made for bundlers leaves out extensions. */
  afterFailure(specifier: string, { parentURL }: ResolveHookContext, error: unknown): ResolveFnOutput {
    const importer = toFile(parentURL);
    const file = importer && findSource(specifier, importer);
    if (!file) throw error;
    return found(pathToFileURL(file).href);
  }

  finish(resolved: ResolveFnOutput, { importAttributes }: ResolveHookContext): ResolveFnOutput {
    const version = this.#versions.get(toFile(resolved.url));
    const url = version ? `${resolved.url}?version=${version}` : resolved.url;
    if (resolved.url.endsWith('.json') && !importAttributes.type) this.#bareJson.add(url);
    return { ...resolved, url };
  }

  /** Node never drops an ES module, so from now on these files are imported under new URLs. */
  noteEdits(files: Iterable<string>): void {
    forgetResolutions();
    for (const file of files) this.#versions.set(file, (this.#versions.get(file) ?? 0) + 1);
  }

  /** The file behind a URL, if x-scan may have to supply its source. */
  ownFile(url: string, attributes: ResolveHookContext['importAttributes']): string | undefined {
    const file = toFile(url);
    const isBareJson = this.#bareJson.has(url) && !attributes.type;
    return file !== undefined && (isProjectSource(file) || isBareJson) ? file : undefined;
  }
}

function findSource(specifier: string, importer: string): string | undefined {
  return resolveSource(toFile(specifier) ?? specifier, importer, 'module');
}
