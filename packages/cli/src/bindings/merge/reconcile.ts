import type { Binding } from '@x/scanner';
import type { BindingMatch } from '@x/scanner/internal';
import { stamped } from './last-scan';
import { isEdited, mergeBinding, type Merged } from './merge-binding';

/** A binding as a file has it. */
export interface Written {
  binding: Binding;
  hasComments: boolean;
}

/** What a scan does to a binding. Without `binding`, it is taken out. */
export interface Revision extends Partial<Merged> {
  before: Binding;
  /** The app has its route no more. */
  isGone?: boolean;
}

export interface Reconciled {
  revisions: Map<Written, Revision>;
  added: Binding[];
}

/**
 * Brings bindings up to date with a scan. It leaves alone those that no scan wrote, and those whose route is
 * there but was filtered out.
 */
export function reconcile(
  written: readonly Written[],
  scanned: readonly Binding[],
  match: (binding: Binding) => BindingMatch,
): Reconciled {
  const routes = new Set(written.map(({ binding }) => match(binding)));
  const byRoute = new Map(scanned.toReversed().map((binding) => [match(binding), binding]));
  const ids = new Set(written.map(({ binding }) => binding.module_id));
  const unclaimed = new Set(scanned.filter((binding) => !routes.has(match(binding))));

  const revise = ({ binding: before, hasComments }: Written): Revision => {
    const route = match(before);
    const isOurs = before.metadata?.x_scan?.scanned !== undefined;
    // A route that has moved is still known by its name.
    const candidates = route === 'gone' ? [...unclaimed] : scanned;
    const namesake = candidates.find(({ module_id }) => module_id === before.module_id);
    const found = route === 'gone' || (namesake && match(namesake) === route) ? namesake : byRoute.get(route);
    if (isOurs && found) {
      unclaimed.delete(found);
      return { before, ...mergeBinding(before, found) };
    }
    if (route !== 'gone') return { before, binding: before };
    return { before, isGone: true, ...((!isOurs || hasComments || isEdited(before)) && { binding: before }) };
  };
  const revisions = new Map(written.map((each) => [each, revise(each)]));

  const renamed = [...revisions.values()].filter((each) => each.binding?.module_id !== each.before.module_id);
  for (const { before } of renamed) ids.delete(before.module_id);
  const withFreeId = (binding: Binding): Binding => {
    let id = binding.module_id;
    for (let count = 2; ids.has(id); count++) id = `${binding.module_id}_${count}`;
    ids.add(id);
    return { ...binding, module_id: id };
  };
  for (const revision of renamed) revision.binding &&= withFreeId(revision.binding);
  const added = [...unclaimed].sort((a, b) => (a.module_id < b.module_id ? -1 : 1));
  return { revisions, added: added.map((binding) => stamped(withFreeId(binding), binding)) };
}
