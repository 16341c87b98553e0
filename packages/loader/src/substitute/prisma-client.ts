import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { readText } from '../files';
import { resolveSource } from '../compile/resolve-source';
import { isProjectSource } from '../compile/source-kind';
import { AppRun } from '../contain/app-run';
import { prismaSchemaOf } from './prisma-schema';
import { withStandIns } from './stand-in';

const PACKAGE = /^@prisma\/client(\/(edge|default|index)(\.js)?)?$/;

/** Whether the import is of a client that `prisma generate` has yet to write. */
export function isUngeneratedPrismaClient(specifier: string, importer: string): boolean {
  if (!isProjectSource(importer)) return false;
  const { outputs } = prismaSchemaOf(importer);
  if (outputs.length === 0 && PACKAGE.test(specifier)) {
    const installed = resolveSource('@prisma/client', importer, 'commonjs');
    if (installed === undefined) return false;
    const generated = resolveSource('.prisma/client/index.js', installed, 'commonjs');
    return generated === undefined || readText(generated).includes('did not initialize yet');
  }
  const isNamed = (output: string) => specifier.split('/').slice(1).includes(basename(output));
  return (
    outputs.some((output) => isNamed(output) && !existsSync(output)) &&
    resolveSource(specifier, importer, 'commonjs') === undefined
  );
}

/** A client that is enough for a scan. Its enums are real, since validators are built from them. */
export function prismaClientFor(importer: string): object {
  const run = AppRun.current();
  if (run?.options.purpose !== 'scan') throw new Error('The Prisma client has not been generated.');
  run.noteWithheld('the generated Prisma client');
  run.warnOnce(
    'Scanned without the Prisma client, which is not generated. To call routes, run: npx prisma generate',
  );
  const { enums } = prismaSchemaOf(importer);
  const client = { ...enums, $Enums: enums, PrismaClient };
  return withStandIns({ ...client, default: withStandIns(client) });
}

/** Not a stand-in itself: Nest reads the static members of a service that extends it. */
function PrismaClient(this: object): object {
  return withStandIns(this);
}
