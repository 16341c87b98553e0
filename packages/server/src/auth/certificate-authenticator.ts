import type { Authenticator } from './authenticator';

/** Names a caller after its verified certificate: the common name is the ID, and the units are the roles. */
export const certificateAuthenticator: Authenticator = {
  authenticate(_headers, { certificate }) {
    if (!certificate) return undefined;
    const { subject, subjectaltname, fingerprint256 } = certificate;
    // A field that occurs twice comes as a list, and a SPIFFE certificate has no subject at all.
    const { CN = [], OU = [] } = Object(subject) as Record<string, string | string[] | undefined>;
    return {
      id: [CN].flat()[0] ?? subjectaltname ?? fingerprint256,
      type: 'service',
      roles: [OU].flat(),
      attrs: { fingerprint256 },
    };
  },
};
