import type { Binding } from '@x/scanner';
import { isSame, memberOf, oneLine } from '../data/plain-data';
import { unstamped } from '../merge/last-scan';
import type { Reconciled, Revision } from '../merge/reconcile';
import { compareSchemas, type Difference } from './compare-schemas';

/** How one tool differs between its binding and the app. */
export interface Change {
  change: 'added' | 'removed' | 'changed';
  id: string;
  target: string;
  breaks: boolean;
  differences: Difference[];
}

const KEPT = 'Its route is gone. A person wrote in its binding, so no scan deletes it: do that by hand';

export function listChanges({ revisions, added }: Reconciled): Change[] {
  const changes = [
    ...added.map((binding) => change('added', binding, [])),
    ...[...revisions.values()].flatMap(changeOf),
  ];
  return changes.sort((a, b) => (a.id < b.id ? -1 : 1));
}

function changeOf({ before, binding, isGone, conflicts = [] }: Revision): Change[] {
  if (before.metadata?.x_scan?.hidden) return [];
  if (!binding || isGone) return [change('removed', before, binding ? [{ text: KEPT, breaks: false }] : [])];
  const differences = compareBindings(unstamped(before), unstamped(binding));
  for (const { path, found } of conflicts) {
    const now = found === undefined ? 'has none' : `says ${oneLine(found)}`;
    // The tool goes on saying what the app no longer does, which may be wrong unless it is only wording.
    const breaks =
      path[0] === 'input_schema' && !['description', 'title', 'examples'].includes(path.at(-1) ?? '');
    differences.push({ text: `${path.join('.')} keeps its edit, though the app now ${now}`, breaks });
  }
  return differences.length ? [change('changed', before, differences)] : [];
}

function change(
  kind: Change['change'],
  { module_id: id, target }: Binding,
  differences: Difference[],
): Change {
  return {
    change: kind,
    id,
    target,
    breaks: kind === 'removed' || differences.some(({ breaks }) => breaks),
    differences,
  };
}

function compareBindings(before: Binding, after: Binding): Difference[] {
  if (isSame(before, after)) return [];
  const ifChanged = (key: keyof Binding, text: string, breaks = false): Difference[] =>
    isSame(before[key], after[key]) ? [] : [{ text, breaks }];
  const annotations = Object.keys({ ...before.annotations, ...after.annotations }).flatMap((name) => {
    const [was, is] = [memberOf(before.annotations, name), memberOf(after.annotations, name)];
    const text = is === undefined ? `it is no longer marked ${name}` : `${name} is now ${oneLine(is)}`;
    return isSame(was, is) ? [] : [{ text, breaks: name === 'requires_approval' && is === true }];
  });
  const differences = [
    ...ifChanged('module_id', `its ID is now ${after.module_id}`, true),
    ...ifChanged('target', `its route is now ${after.target}`),
    ...(['description', 'documentation', 'tags'] as const).flatMap((key) =>
      ifChanged(key, `its ${key} changed`),
    ),
    ...annotations,
    ...compareSchemas(before.input_schema ?? {}, after.input_schema ?? {}, 'input'),
    ...compareSchemas(before.output_schema ?? {}, after.output_schema ?? {}, 'output'),
  ];
  return differences.length
    ? differences
    : [{ text: 'what is recorded of its request changed', breaks: false }];
}
