import type { Module } from '@x/core';
import picocolors from 'picocolors';
import type { Terminal } from '../isolate/job';
import { renderTable } from '../text/render-table';

/** A row for each module, by ID. */
export function renderList(modules: readonly Module[], terminal: Terminal): string {
  const { cyan, dim } = picocolors.createColors(terminal.color);
  const lines = renderTable(
    modules.toSorted((a, b) => (a.id < b.id ? -1 : 1)),
    [
      { title: 'ID', text: ({ id }) => id, paint: cyan },
      {
        title: 'DESCRIPTION',
        text: ({ description }) => description.trim().split('\n')[0] ?? '',
        shrinks: true,
      },
      { title: 'TRAITS', text: (module) => traitsOf(module).join(', '), paint: dim },
      { title: 'TAGS', text: ({ tags }) => tags.join(', '), paint: dim, shrinks: true },
    ],
    { width: terminal.columns, paintTitle: dim },
  );
  return modules.length ? `${lines.join('\n')}\n` : '';
}

export function traitsOf({ annotations }: Module): string[] {
  const { readonly, destructive, requiresApproval, background, discoverable } = annotations;
  const traits = {
    'read-only': readonly,
    destructive,
    'needs approval': requiresApproval,
    background,
    unlisted: !discoverable,
  };
  return Object.entries(traits).flatMap(([trait, holds]) => (holds ? trait : []));
}
