import { useMemo } from 'preact/hooks';
import type { ToolSummary } from '../api/wire';
import { toolHref } from '../state/tool-route';
import { Icon } from '../ui/icon';
import { Method } from '../ui/method';

interface ToolRowProps {
  tool: ToolSummary;
  isCurrent: boolean;
  isTabStop: boolean;
}

export function ToolRow({ tool, isCurrent, isTabStop }: ToolRowProps) {
  return useMemo(
    () => (
      <li>
        <a
          class="row"
          href={toolHref(tool.name)}
          aria-current={isCurrent && 'page'}
          tabIndex={isTabStop ? 0 : -1}
        >
          <Method method={tool.method} />
          <span class="row-name">
            <bdi dir="ltr">{tool.name}</bdi>
          </span>
          <span class="row-marks">
            {tool.warnings.length > 0 && <Icon name="alert" label="Has a warning" />}
            {tool.annotations.requiresApproval && <Icon name="lock" label="Needs approval" />}
            {tool.annotations.destructive && <Icon name="trash" label="Destructive" />}
          </span>
          <span class="row-path">{tool.path ?? tool.description}</span>
        </a>
      </li>
    ),
    [tool, isCurrent, isTabStop],
  );
}
