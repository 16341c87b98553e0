import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { readApp } from '../read-app';

/** Reads an app in a folder of its own, where nothing is installed. The first file is the entry. */
export function readFiles(files, options = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'x-scan-source-'));
  try {
    for (const [name, text] of Object.entries<string>({ 'package.json': '{}', ...files })) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), text);
    }
    return readApp({ entry: join(folder, Object.keys(files)[0]), withoutFacts: true, ...options });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
