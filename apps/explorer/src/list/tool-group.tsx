import type { ToolSummary } from '../api/wire';
import { Icon } from '../ui/icon';
import type { Group } from './group-tools';
import { ToolRow } from './tool-row';
import type { Folds } from './use-folds';

interface ToolGroupProps {
  group: Group;
  folds: Folds | undefined;
  current: ToolSummary | undefined;
  /** Tab stops at one heading or row of the list, and the arrow keys reach the others. */
  tabStop: Group | ToolSummary | undefined;
}

export function ToolGroup({ group, folds, current, tabStop }: ToolGroupProps) {
  const isOpen = folds?.isOpen(group) ?? true;
  return (
    <section>
      <h2>
        <button
          type="button"
          class="fold"
          disabled={!folds}
          aria-expanded={isOpen}
          tabIndex={group === tabStop ? 0 : -1}
          onClick={() => folds?.toggle(group)}
        >
          <Icon name="down" /> {group.name} <span>{group.tools.length}</span>
        </button>
      </h2>
      {isOpen && (
        <ul>
          {group.tools.map((tool) => (
            <ToolRow key={tool.id} tool={tool} isCurrent={tool === current} isTabStop={tool === tabStop} />
          ))}
        </ul>
      )}
    </section>
  );
}
