import type { ToolDetail } from '../api/wire';
import { counted } from '../ui/counted';
import { Icon } from '../ui/icon';
import { Method } from '../ui/method';

const BADGES = [
  { key: 'readonly', text: 'Read-only', tone: 'good' },
  { key: 'destructive', text: 'Destructive', tone: 'danger' },
  { key: 'requiresApproval', text: 'Needs approval', tone: 'warning' },
  { key: 'idempotent', text: 'Idempotent', tone: '' },
  { key: 'streaming', text: 'Streams', tone: '' },
  { key: 'background', text: 'Runs as a job', tone: '' },
] as const;

export function ToolHeading({ tool }: { tool: ToolDetail }) {
  const { id, name, method, path, description, documentation, annotations, tags, tokens, warnings } = tool;
  return (
    <header class="tool-heading">
      <p class="route">
        <Method method={method} /> <code>{path ?? id}</code>
      </p>
      <h1>{name}</h1>
      <p class="description">{description}</p>
      {documentation && documentation !== description && <p class="documentation">{documentation}</p>}
      <ul class="badges">
        {BADGES.filter(({ key }) => annotations[key]).map(({ text, tone }) => (
          <li class={tone}>{text}</li>
        ))}
        {tags.map((tag) => (
          <li>#{tag}</li>
        ))}
        <li title="How much of a model's context its definition takes">about {counted(tokens, 'token')}</li>
      </ul>
      {warnings.map((warning) => (
        <div class="callout warning">
          <Icon name="alert" label="Warning" />
          <p>{warning}</p>
        </div>
      ))}
    </header>
  );
}
