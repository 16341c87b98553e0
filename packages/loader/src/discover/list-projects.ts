import { join } from 'node:path';
import { readFolder } from '../files';
import { SOURCE_EXTENSION } from './resolve-source';

export interface Project {
  folder: string;
  /** Its source files, without those of the projects inside it. */
  files: string[];
}

const MANIFEST = /^((package|project|deno)\.json|wrangler\.(toml|jsonc?))$/;
const SKIPPED_FOLDER =
  /^(\..*|__\w+__|node_modules|dist|build|out|coverage|public|vendor|tmp|tests?|testing|specs?|fixtures?|mocks?|(.*-)?e2e|bench(marks?)?)$/;
const SKIPPED_FILE = /[.-](d|test|spec|config|min)\.\w+$/;
const MAX_DEPTH = 6;
/** Bounds a search that was started somewhere vast, such as a home folder. */
const MAX_FOLDERS = 5000;

/**
 * The project in `root`, then those below it. Walking finds the members of every kind of workspace, and
 * also a `server/` folder that no workspace lists.
 */
export function listProjects(root: string): [Project, ...Project[]] {
  const projects: [Project, ...Project[]] = [{ folder: root, files: [] }];
  const queue = [{ folder: root, depth: 0, owner: projects[0] }];
  for (const { folder, depth, owner } of queue) {
    const entries = readFolder(folder);
    const isNested = depth > 0 && entries.some(({ name }) => MANIFEST.test(name));
    const project: Project = isNested ? { folder, files: [] } : owner;
    if (isNested) projects.push(project);

    for (const entry of entries) {
      const path = join(folder, entry.name);
      if (entry.isFile() && isSource(entry.name)) project.files.push(path);
      const hasRoom = depth < MAX_DEPTH && queue.length < MAX_FOLDERS;
      if (hasRoom && entry.isDirectory() && !SKIPPED_FOLDER.test(entry.name)) {
        queue.push({ folder: path, depth: depth + 1, owner: project });
      }
    }
  }
  return projects;
}

function isSource(name: string): boolean {
  // express-generator names its entry bin/www.
  return name === 'www' || (SOURCE_EXTENSION.test(name) && !SKIPPED_FILE.test(name));
}
