/** A credential was shown, and is no good. The message goes to the caller, so it never quotes the credential. */
export class BadCredential extends Error {}
