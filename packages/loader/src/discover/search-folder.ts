import { relative } from 'node:path';
import type { Framework } from '../frameworks';
import { bestCandidates, prefer } from './best-candidates';
import { candidatesOf, type Candidate } from './candidates-of';
import { listProjects } from './list-projects';
import { SourceGraph } from './source-graph';

const SAMPLE_FOLDER = /(^|[\\/])(examples?|samples?|templates?|docs?|playground)[\\/]/;

/** The likeliest entries in a folder and the projects below it. Nothing is run. */
export function searchFolder(root: string, framework: Framework | undefined): Candidate[] {
  const graph = new SourceGraph();
  const [own, ...nested] = listProjects(root);
  const isRun = ({ rank, starts }: Candidate): boolean => starts || Number.isFinite(rank);

  const search = (names: 'usual' | 'any'): Candidate[] => {
    const best = bestCandidates(candidatesOf(own, graph, names), framework);
    if (best.some(({ rank, isAtTop }) => isAtTop || Number.isFinite(rank))) return best;
    const below = nested.flatMap((project) => bestCandidates(candidatesOf(project, graph, names), framework));
    const real = prefer([...best, ...below], ({ file }) => !SAMPLE_FOLDER.test(relative(root, file)));
    // A package that only builds an app is a library of the one that runs it.
    return prefer(real, isRun);
  };

  // Reading every file is slow, so it is left for projects where no usual name leads to a server.
  const usual = search('usual');
  if (usual.some(isRun)) return usual;
  const any = search('any');
  return usual.length && !any.some(isRun) ? usual : any;
}
