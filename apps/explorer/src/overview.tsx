import type { Catalog } from './api/wire';
import { ConnectPanel } from './connect/connect-panel';
import type { Target } from './connect/snippets';
import { toolHref } from './state/tool-route';
import { counted } from './ui/counted';
import { Method } from './ui/method';

const LARGEST_SHOWN = 5;

/** The server at a glance: what it offers, what that costs a model, and how to connect. */
export function Overview({ catalog: { server, tools }, target }: { catalog: Catalog; target: Target }) {
  const figures = {
    Tools: tools.length,
    'Read-only': tools.filter(({ annotations }) => annotations.readonly).length,
    Destructive: tools.filter(({ annotations }) => annotations.destructive).length,
    'With warnings': tools.filter(({ warnings }) => warnings.length).length,
    'Tokens, about': tools.reduce((sum, { tokens }) => sum + tokens, 0),
  };
  const largest = tools.toSorted((a, b) => b.tokens - a.tokens).slice(0, LARGEST_SHOWN);
  return (
    <article class="page overview">
      <header class="tool-heading">
        <p class="route">
          <Method method="MCP" /> <code>{target.url}</code>
        </p>
        <h1>{server.name}</h1>
        <p class="description">{server.instructions ?? 'Choose a tool to see it as an agent does.'}</p>
        {server.toolSearch && (
          <p class="hint">Tool search is on: agents look these up, and are not sent them all.</p>
        )}
      </header>
      <dl class="figures card">
        {Object.entries(figures).map(([name, figure]) => (
          <div>
            <dt>{name}</dt>
            <dd>{figure.toLocaleString('en-US')}</dd>
          </div>
        ))}
      </dl>
      <h2>Connect a client</h2>
      <ConnectPanel target={target} />
      {largest.length > 1 && (
        <>
          <h2>Largest definitions</h2>
          <ol class="largest card">
            {largest.map(({ name, tokens }) => (
              <li>
                <a href={toolHref(name)}>{name}</a>
                <span class="bar">
                  <span style={{ width: `${(100 * tokens) / (largest[0]?.tokens ?? tokens)}%` }} />
                </span>
                <span class="hint">{counted(tokens, 'token')}</span>
              </li>
            ))}
          </ol>
        </>
      )}
    </article>
  );
}
