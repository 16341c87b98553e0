import type { Socket } from 'node:net';
import type { PeerCertificate, TLSSocket } from 'node:tls';

/** The client's certificate, where TLS has verified one. */
export function verifiedCertificate(socket: Socket): PeerCertificate | undefined {
  const tls = socket as Partial<TLSSocket>;
  const certificate = tls.authorized ? tls.getPeerCertificate?.() : undefined;
  // A resumed session counts as authorized though it began without a certificate, and then this is empty.
  return certificate?.fingerprint256 ? certificate : undefined;
}
