import type { Credentials } from '../api/credentials';
import { secretsOf } from './snippets';

export function SecretsHint({ credentials }: { credentials: Credentials }) {
  const variables = secretsOf(credentials).map(({ variable }) => variable);
  if (!variables.length) return null;
  return <p class="hint">Your secrets are left out. Supply them as {variables.join(' and ')}.</p>;
}
