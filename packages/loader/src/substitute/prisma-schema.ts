import { dirname, join, resolve } from 'node:path';
import { readFolder, readText } from '../files';
import { nearestPackage } from '../compile/nearest-package';

export interface PrismaSchema {
  /** The folders that it has a client written to, other than the usual one in node_modules. */
  outputs: string[];
  enums: Record<string, Record<string, string>>;
}

const USUAL_FOLDERS = ['prisma', 'prisma/schema', 'prisma/models', 'src/prisma', '.'];
const CLIENT_GENERATOR =
  /^\s*generator\s+\w+\s*\{(?=[^}]*"prisma-client(?:-js)?")[^}]*\boutput\s*=\s*"([^"]+)"/gm;
const ENUM = /^\s*enum\s+(\w+)\s*\{([^}]*)\}/gm;

const byProject = new Map<string, PrismaSchema>();

/** What the `.prisma` files of a file's project say. Empty where there are none. */
export function prismaSchemaOf(file: string): PrismaSchema {
  const { folder = dirname(file), manifest } = nearestPackage(file) ?? {};
  const schema = byProject.get(folder) ?? read(folder, manifest?.prisma?.schema);
  byProject.set(folder, schema);
  return schema;
}

function read(project: string, declared: string | undefined): PrismaSchema {
  const schema: PrismaSchema = { outputs: [], enums: {} };
  const folders = declared === undefined ? USUAL_FOLDERS : [declared, dirname(declared)];
  for (const folder of folders.map((each) => resolve(project, each))) {
    for (const file of readFolder(folder).filter(({ name }) => name.endsWith('.prisma'))) {
      const text = readText(join(folder, file.name)).replace(/\/\/.*/g, '');
      for (const [, output = ''] of text.matchAll(CLIENT_GENERATOR))
        schema.outputs.push(resolve(folder, output));
      for (const [, name = '', body = ''] of text.matchAll(ENUM)) {
        const members = body.match(/(?<=^\s*)\w+/gm) ?? [];
        schema.enums[name] = Object.fromEntries(members.map((member) => [member, member]));
      }
    }
  }
  return schema;
}
