import type { Failure } from '../api/wire';
import { isRecord } from '../json/is-record';
import { Code } from '../ui/code';

export function FailureView({ failure: { status, ...error } }: { failure: Failure }) {
  const body = error.details?.http_status === undefined ? undefined : error.details.body;
  return (
    <>
      <div class="callout danger">
        <div>
          {error.code && <code>{error.code}</code>}
          <p>{body === undefined ? error.message : (complaintIn(body) ?? 'The app refused the request.')}</p>
        </div>
      </div>
      {status === 401 && <p class="hint">Give a token or key under Credentials, at the top of the page.</p>}
      {body !== undefined && <Code caption="The app's answer" text={JSON.stringify(body)} />}
      {error.code && (
        <details>
          <summary>What an agent is told</summary>
          <Code caption="JSON" text={JSON.stringify(error)} />
        </details>
      )}
    </>
  );
}

/** The error's own message quotes the app's JSON on one line, which suits an agent and not a person. */
function complaintIn(body: unknown): string | undefined {
  const { message, detail, error } = isRecord(body) ? body : {};
  const lines = [message ?? detail ?? error].flat();
  return lines.length && lines.every((line) => typeof line === 'string') ? lines.join('\n') : undefined;
}
