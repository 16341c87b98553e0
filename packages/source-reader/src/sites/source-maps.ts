import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { AnyMap, originalPositionFor, type TraceMap } from '@jridgewell/trace-mapping';
import type { FunctionLocation } from '@x/scanner';

/** A place in a file that someone wrote. Lines and columns count from 0. */
export interface Place {
  file: string;
  line: number;
  column: number;
}

const MAP_COMMENT = /\/\/# sourceMappingURL=(\S+)\s*$/;

/** Leads from the code that Node ran back to its source. Where that is not on disk, the code itself is read. */
export class SourceMaps {
  readonly #maps = new Map<string, TraceMap | undefined>();

  placeOf({ file, line, column, sourceMapUrl }: FunctionLocation): Place {
    const map = this.#mapOf(file, sourceMapUrl);
    const original = map && originalPositionFor(map, { line: line + 1, column });
    const source = original?.source && existingFile(original.source);
    return source
      ? { file: source, line: original.line - 1, column: original.column }
      : { file, line, column };
  }

  /** The files that a file was compiled from, or else that file. */
  sourcesOf(file: string): string[] {
    const url = MAP_COMMENT.exec(readFileSync(file, 'utf8'))?.[1];
    const sources = this.#mapOf(file, url)?.resolvedSources.flatMap((each) => existingFile(each) ?? []);
    return sources?.length ? sources : [file];
  }

  #mapOf(file: string, url: string | undefined): TraceMap | undefined {
    if (url && !this.#maps.has(file)) this.#maps.set(file, readMap(file, url));
    return this.#maps.get(file);
  }
}

function readMap(file: string, url: string): TraceMap | undefined {
  try {
    const script = pathToFileURL(file);
    if (url.startsWith('data:')) {
      return AnyMap(Buffer.from(url.slice(url.indexOf(',') + 1), 'base64').toString(), script.href);
    }
    const mapUrl = new URL(url, script);
    return AnyMap(readFileSync(mapUrl, 'utf8'), mapUrl.href);
  } catch {
    // Builds are often shipped without the maps that they name.
    return undefined;
  }
}

function existingFile(url: string): string | undefined {
  try {
    const file = fileURLToPath(url);
    return existsSync(file) ? file : undefined;
  } catch {
    // A bundler's own scheme, such as `webpack://`.
    return undefined;
  }
}
