import { isProjectSource } from '../compile/source-kind';
import { AppRun } from '../contain/app-run';
import { BUN_EXPORTS } from './bun-global';
import { cloudflareExports } from './cloudflare-modules';
import { foreignApi } from './foreign-api';
import { isUngeneratedPrismaClient, prismaClientFor } from './prisma-client';
import { OutputStream } from './thread-stream';

/** For a module that Node cannot have here, the way to make the exports that take its place. */
export function substituteFor(specifier: string, importer: string): (() => object) | undefined {
  if (specifier.startsWith('cloudflare:')) return () => foreignApi(specifier, cloudflareExports(specifier));
  if (specifier === 'thread-stream' && AppRun.current()?.isSealed) return () => OutputStream;
  if (isBunModule(specifier, importer))
    return () => foreignApi(specifier, specifier === 'bun' ? BUN_EXPORTS : {});
  return isUngeneratedPrismaClient(specifier, importer) ? () => prismaClientFor(importer) : undefined;
}

/** A library may try Bun's modules to learn where it runs, unless the file is there for Bun alone. */
function isBunModule(specifier: string, importer: string): boolean {
  return /^bun(:|$)/.test(specifier) && (isProjectSource(importer) || /[\\/]bun[\w-]*[\\/]/.test(importer));
}
