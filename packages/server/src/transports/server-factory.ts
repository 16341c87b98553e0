import { X509Certificate } from 'node:crypto';
import * as http from 'node:http';
import * as https from 'node:https';
import { createSecureContext } from 'node:tls';
import { invalidOption } from '../invalid-option';

/** Keys and certificates in PEM form: the contents, not the names of files. */
export interface TlsOptions {
  cert: string | Buffer;
  key: string | Buffer;
  /** For an encrypted `key`. */
  passphrase?: string;
  /** Clients must show a certificate that this authority signed. Without an authenticator, it names them. */
  clientCa?: string | Buffer;
}

export type CreateServer = (listener: http.RequestListener) => http.Server;

/** Checks the certificates now, so that a wrong one is reported before anything has started. */
export function serverFactory(tls: TlsOptions | undefined, requireAuth = true): CreateServer {
  if (!tls) return (listener) => http.createServer(listener);
  const { cert, key, passphrase, clientCa: ca } = tls;
  if (!cert || !key) throw invalidOption('TLS needs both a certificate and its key.');
  check('The TLS certificate and key', () => createSecureContext({ cert, key, passphrase }));
  // Node passes over an authority that it cannot read, and for an empty one trusts every public authority.
  if (ca !== undefined) check("The clients' certificate authority", () => new X509Certificate(ca));
  const mutual = ca === undefined ? {} : { ca, requestCert: true, rejectUnauthorized: requireAuth };
  return (listener) => https.createServer({ cert, key, passphrase, ...mutual }, listener);
}

function check(what: string, read: () => unknown): void {
  try {
    read();
  } catch (error) {
    throw invalidOption(`${what} cannot be used: ${(error as Error).message}.`);
  }
}
