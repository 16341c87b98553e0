import { useState } from 'preact/hooks';
import { Code } from '../ui/code';
import { Tabs } from '../ui/tabs';
import { SecretsHint } from './secrets-hint';
import { CLIENTS, type Target } from './snippets';

type ClientName = keyof typeof CLIENTS;

export function ConnectPanel({ target }: { target: Target }) {
  const [client, setClient] = useState<ClientName>('Claude Code');
  return (
    <div class="card">
      <Tabs label="Client" names={Object.keys(CLIENTS) as ClientName[]} current={client} onChoose={setClient}>
        <Code {...CLIENTS[client](target)} />
        <SecretsHint credentials={target.credentials} />
      </Tabs>
    </div>
  );
}
