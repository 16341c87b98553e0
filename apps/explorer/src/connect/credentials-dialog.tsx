import { useState } from 'preact/hooks';
import { NO_CREDENTIALS, type Credentials } from '../api/credentials';
import { Dialog } from '../ui/dialog';

interface CredentialsDialogProps {
  credentials: Credentials;
  onSave: (credentials: Credentials) => void;
  onDismiss: () => void;
}

const SECRET = { type: 'password', autoComplete: 'off', pattern: '[ -~]*', title: 'ASCII only' } as const;

export function CredentialsDialog({ credentials, onSave, onDismiss }: CredentialsDialogProps) {
  const [draft, setDraft] = useState(credentials);
  const bind = (key: keyof Credentials) => ({
    value: draft[key],
    onInput: (event: { currentTarget: HTMLInputElement }) =>
      setDraft({ ...draft, [key]: event.currentTarget.value }),
  });
  const save = (event: Event): void => {
    event.preventDefault();
    onSave({ ...draft, token: draft.token.trim(), headerValue: draft.headerValue.trim() });
  };
  return (
    <Dialog title="Credentials" onDismiss={onDismiss}>
      <form class="stack" onSubmit={save}>
        <p class="hint">They go with each request to this server, and are kept until you close the tab.</p>
        <label class="labelled">
          Bearer token
          <input {...SECRET} {...bind('token')} autoFocus />
        </label>
        <div class="pair">
          <label class="labelled">
            Other header
            <input {...bind('headerName')} pattern="[\w\-]*" title="Letters, digits and hyphens" />
          </label>
          <label class="labelled">
            Its value
            <input {...SECRET} {...bind('headerValue')} />
          </label>
        </div>
        <footer>
          <button type="button" class="button" onClick={() => onSave(NO_CREDENTIALS)}>
            Forget
          </button>
          <button class="button primary">Save</button>
        </footer>
      </form>
    </Dialog>
  );
}
