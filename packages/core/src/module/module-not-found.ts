import { distance } from 'fastest-levenshtein';
import { ModuleError } from '../errors/module-error';
import type { Module } from './module';
import { MAX_ID_LENGTH, toolNameOf } from './module-id';

const MAX_SUGGESTIONS = 3;

/** The error for an unknown name, which suggests the nearest of the `visible` modules. */
export function moduleNotFound(name: string, visible: readonly Module[]): ModuleError {
  const shown = name.slice(0, MAX_ID_LENGTH);
  const typed = shown.toLowerCase().replaceAll('.', '-');
  const tolerance = Math.max(2, typed.length / 3);
  // Models also reorder and respell words: `listTasks` for `api-tasks-list`.
  const words =
    shown
      .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
      .toLowerCase()
      .match(/[a-z\d]+/g) ?? [];
  const hasEveryWord = (toolName: string): boolean =>
    words.join('').length > 3 && words.every((word) => toolName.includes(word));
  const suggestions = visible
    .map(({ id }) => toolNameOf(id))
    .map((toolName) => ({ toolName, edits: distance(typed, toolName) }))
    .filter(({ toolName, edits }) => edits <= tolerance || hasEveryWord(toolName))
    .sort((a, b) => a.edits - b.edits)
    .slice(0, MAX_SUGGESTIONS)
    .map(({ toolName }) => toolName);
  const hint = suggestions.length ? ` Did you mean ${suggestions.join(', ')}?` : '';
  return new ModuleError('MODULE_NOT_FOUND', `There is no tool named ${JSON.stringify(shown)}.${hint}`, {
    details: { suggestions },
  });
}
