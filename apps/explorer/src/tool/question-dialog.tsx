import type { Inputs } from '@x/core';
import { useState } from 'preact/hooks';
import { Fields } from '../form/fields';
import { withoutGaps } from '../form/without-gaps';
import { Dialog } from '../ui/dialog';
import type { OpenQuestion } from './use-call';

/** The server's question, word for word: for approval, it holds the very arguments that will run. */
export function QuestionDialog({ question: { message, schema, answer } }: { question: OpenQuestion }) {
  const [content, setContent] = useState<unknown>({});
  const isForm = Object.keys(schema.properties ?? {}).length > 0;
  const accept = (event: Event): void => {
    event.preventDefault();
    answer({ action: 'accept', content: withoutGaps(content as Inputs) });
  };
  return (
    <Dialog title="The call waits for your answer" onDismiss={() => answer({ action: 'cancel' })}>
      <form class="stack" onSubmit={accept}>
        <pre class="question" tabIndex={0}>
          {message}
        </pre>
        {isForm && (
          <Fields
            form={{ root: schema, issues: new Map(), origins: [] }}
            pointer=""
            schema={schema}
            value={content}
            onChange={setContent}
          />
        )}
        <footer>
          <button type="button" class="button" onClick={() => answer({ action: 'decline' })}>
            Decline
          </button>
          <button class="button primary">{isForm ? 'Answer' : 'Allow'}</button>
        </footer>
      </form>
    </Dialog>
  );
}
