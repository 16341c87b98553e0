import type { Success } from '../api/wire';
import { Code } from '../ui/code';
import { counted } from '../ui/counted';
import { ContentView } from './content-view';
import { FailureView } from './failure-view';
import type { Outcome } from './outcome';

const CHARACTERS_PER_TOKEN = 4;

export function ResultView({ outcome: { value, failure, ms } }: { outcome: Outcome }) {
  const status = failure ? failure.status : value.http?.status;
  const characters = value?.content.reduce(
    (sum, part) => sum + (part.type === 'text' ? part.text.length : 0),
    0,
  );
  return (
    <div class="stack">
      <p class="outcome" role="status">
        <span class={`status ${failure ? 'failed' : 'done'}`}>
          {failure ? 'Failed' : 'Done'} {status}
        </span>
        <span>{ms < 1000 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(1)} s`}</span>
        {!!characters && <span>about {counted(Math.ceil(characters / CHARACTERS_PER_TOKEN), 'token')}</span>}
      </p>
      {failure ? <FailureView failure={failure} /> : <SuccessView success={value} />}
    </div>
  );
}

function SuccessView({ success: { content, http } }: { success: Success }) {
  const headers = Object.entries(http?.headers ?? {});
  return (
    <>
      {content.map((part) => (
        <ContentView content={part} />
      ))}
      {!content.length && <p class="hint">The tool gave no content.</p>}
      {headers.length > 0 && (
        <details>
          <summary>{counted(headers.length, 'header')}</summary>
          <Code caption="Headers" text={headers.map(([name, text]) => `${name}: ${text}`).join('\n')} />
        </details>
      )}
    </>
  );
}
