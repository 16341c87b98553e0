import { useCallback, useMemo, useState } from 'preact/hooks';
import { Client, urlOf } from './api/client';
import { headersOf, NO_CREDENTIALS, type Credentials } from './api/credentials';
import type { Failure } from './api/wire';
import { ConnectPanel } from './connect/connect-panel';
import { CredentialsDialog } from './connect/credentials-dialog';
import { useReply } from './state/use-reply';
import { useStored } from './state/use-stored';
import { TopBar } from './top-bar';
import { Dialog } from './ui/dialog';
import { Notice } from './ui/notice';
import { Workspace } from './workspace';

export function App() {
  const [credentials, setCredentials] = useStored('sessionStorage', 'credentials', NO_CREDENTIALS);
  const [dialog, setDialog] = useState<'connect' | 'credentials'>();
  const client = useMemo(() => new Client(credentials), [credentials]);
  const { value: catalog, failure } =
    useReply(useCallback((signal) => client.catalog(signal), [client])) ?? {};
  const target = catalog && { name: catalog.server.name, url: urlOf(catalog.server.mcpUrl), credentials };

  const dismiss = (): void => setDialog(undefined);
  const save = (changed: Credentials): void => {
    setCredentials(changed);
    dismiss();
  };
  return (
    <>
      <TopBar
        catalog={catalog}
        hasCredentials={Object.keys(headersOf(credentials)).length > 0}
        onOpen={setDialog}
      />
      {catalog && target && <Workspace catalog={catalog} client={client} target={target} />}
      {failure && <Refused failure={failure} onSignIn={() => setDialog('credentials')} />}
      {dialog === 'credentials' && (
        <CredentialsDialog credentials={credentials} onSave={save} onDismiss={dismiss} />
      )}
      {dialog === 'connect' && target && (
        <Dialog title="Connect a client" onDismiss={dismiss}>
          <ConnectPanel target={target} />
        </Dialog>
      )}
    </>
  );
}

function Refused({ failure: { status, message }, onSignIn }: { failure: Failure; onSignIn: () => void }) {
  const isLocked = status === 401 || status === 403;
  return (
    <main class="refused">
      <Notice
        icon={isLocked ? 'lock' : 'alert'}
        title={status === 401 ? 'Sign in to see the tools' : 'The tools cannot be listed'}
      >
        <p>{message}</p>
        <button type="button" class="button primary" onClick={isLocked ? onSignIn : () => location.reload()}>
          {isLocked ? 'Enter a token' : 'Try again'}
        </button>
      </Notice>
    </main>
  );
}
