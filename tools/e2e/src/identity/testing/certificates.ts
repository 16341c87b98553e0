import { generateKeyPairSync } from 'node:crypto';
import forge from 'node-forge';

/** Makes a certificate for 127.0.0.1. Without an issuer it signs itself, and is an authority. */
export function certificate(subject, issuer?) {
  const pair = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const key = pair.privateKey.export({ type: 'pkcs1', format: 'pem' });
  const made = forge.pki.createCertificate();
  const fields = Object.entries(subject).map(([shortName, value]) => ({ shortName, value }));
  made.publicKey = forge.pki.publicKeyFromPem(pair.publicKey.export({ type: 'spki', format: 'pem' }));
  made.serialNumber = '01';
  made.validity.notAfter = new Date(Date.now() + 3_600_000);
  made.setSubject(fields);
  made.setIssuer(issuer ? forge.pki.certificateFromPem(issuer.cert).subject.attributes : fields);
  made.setExtensions([
    { name: 'basicConstraints', cA: !issuer },
    { name: 'subjectAltName', altNames: [{ type: 7, ip: '127.0.0.1' }] },
  ]);
  made.sign(forge.pki.privateKeyFromPem(issuer?.key ?? key), forge.md.sha256.create());
  return { key, cert: forge.pki.certificateToPem(made) };
}
