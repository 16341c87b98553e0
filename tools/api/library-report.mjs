import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const SILENT = { default: { logLevel: 'none' } };

/** Every signature that a built package's public entry gives, with the types that they lead to. */
export function libraryReport(folder) {
  const scratch = mkdtempSync(join(tmpdir(), 'x-scan-api-'));
  try {
    const { succeeded } = Extractor.invoke(configFor(folder, scratch), {
      localBuild: true,
      messageCallback: (message) => (message.handled = message.logLevel !== 'error'),
    });
    if (!succeeded) throw new Error(`The types of ${folder} could not be read.`);
    return withoutNotes(readFileSync(join(scratch, 'report.api.md'), 'utf8'));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function configFor(folder, scratch) {
  const entry = join(folder, 'dist/index.d.ts');
  const compilerOptions = { target: 'es2023', module: 'node16', types: ['node'], skipLibCheck: true };
  return ExtractorConfig.prepare({
    packageJsonFullPath: join(folder, 'package.json'),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: entry,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: [entry] } },
      apiReport: {
        enabled: true,
        reportFileName: 'report',
        reportFolder: scratch,
        reportTempFolder: join(scratch, 'temp'),
        includeForgottenExports: true,
      },
      messages: {
        compilerMessageReporting: { default: { logLevel: 'error' } },
        extractorMessageReporting: SILENT,
        tsdocMessageReporting: SILENT,
      },
    },
  });
}

/** A changed doc comment is no change to the API. */
function withoutNotes(report) {
  const code = /```ts\n([^]*)```/.exec(report)[1];
  return `${code
    .replace(/^ *\/\/ (?!@internal).*\n/gm, '')
    .replace(/\n{3,}/g, '\n\n')
    .trim()}\n`;
}
