import type { Framework } from '../frameworks';
import type { Candidate } from './candidates-of';

/** The best of one project's candidates. Several are left where nothing sets one above the others. */
export function bestCandidates(all: readonly Candidate[], framework: Framework | undefined): Candidate[] {
  const fitting = all.filter(({ frameworks }) => !framework || frameworks.includes(framework));
  const parts = narrow(fitting).flatMap((candidate) => partsOf(candidate, all));
  return [...new Set(parts)].filter(({ frameworks }) => !framework || frameworks.includes(framework));
}

/** Keeps the items that pass the test, unless none does. */
export function prefer<Item>(items: readonly Item[], test: (item: Item) => boolean): Item[] {
  const passing = items.filter(test);
  return passing.length ? passing : [...items];
}

function narrow(candidates: readonly Candidate[]): Candidate[] {
  const bestRank = Math.min(...candidates.map(({ rank }) => rank));
  const trusted = candidates.filter(({ rank }) => rank === bestRank);
  // The file that imports another adds to it: middleware, a prefix, a connection.
  const isPart = (part: Candidate): boolean =>
    trusted.some((whole) => whole.imported.has(part.file) && (whole.starts || !part.starts));

  const whole = prefer(trusted, (candidate) => !isPart(candidate));
  if (Number.isFinite(bestRank)) return prefer(whole, ({ starts }) => starts);
  const atTop = prefer(whole, ({ isAtTop }) => isAtTop);
  const servers = prefer(atTop, ({ starts }) => starts);
  return prefer(servers, ({ isMain }) => isMain);
}

/** An entry that joins apps of several frameworks stands for their own entries, where each has one. */
function partsOf(candidate: Candidate, all: readonly Candidate[]): Candidate[] {
  if (candidate.frameworks.length === 1) return [candidate];
  const parts = candidate.frameworks.map((framework) =>
    narrow(all.filter(({ frameworks }) => frameworks.length === 1 && frameworks[0] === framework)),
  );
  if (!parts.every((entries) => entries.length)) return [candidate];
  return parts.flat().map((part) => ({ ...part, rank: candidate.rank }));
}
