import type { Identity, Logger } from '@x/core';
import type { Incoming } from '../http/exchange';
import { Refusal } from '../http/refusal';
import { invalidOption } from '../invalid-option';
import { authenticatorsOf, exemptPathsOf, requiresIdentity, type AuthOptions } from './auth-options';
import type { Authenticator } from './authenticator';
import { BadCredential } from './bad-credential';
import { applyContextFactory } from './context-factory';
import type { ProtectedResource } from './protected-resource';
import { isTextList, toIdentity } from './to-identity';

const NO_CREDENTIAL = 'This server needs a credential. Send it as "Authorization: Bearer <token>".';

/** Finds out who sent each request, and turns away those who have to be known and are not. */
export class Gate {
  readonly #authenticators: readonly Authenticator[];
  readonly #adviceGiven = new Set<string>();

  constructor(
    private readonly options: AuthOptions,
    private readonly resource: ProtectedResource,
    private readonly logger: Logger,
  ) {
    this.#authenticators = authenticatorsOf(options);
    if (
      this.#authenticators.some(
        (each) => typeof (each as Partial<Authenticator> | null)?.authenticate !== 'function',
      )
    ) {
      throw invalidOption('authenticator must be an object with an authenticate(headers) method.');
    }
    // A text would exempt every path that is a part of it.
    if (!isTextList(exemptPathsOf(options)) || exemptPathsOf(options).some((path) => !path.startsWith('/'))) {
      throw invalidOption('exemptPaths takes a list of paths that begin with a slash, such as /health.');
    }
    if (options.requireAuth && !this.#authenticators.length && !options.contextFactory) {
      throw invalidOption('requireAuth needs an authenticator or a contextFactory, or nobody could come in.');
    }
    const server = { resources: resource.identifiers };
    for (const each of this.#authenticators)
      for (const warning of each.warnings?.(server) ?? []) logger.warn({}, warning);
  }

  /** Gives the request with its identity, and without the credentials that are x-scan's own. */
  async admit(incoming: Incoming, path: string): Promise<Incoming> {
    const { options } = this;
    if (!this.#authenticators.length && !options.contextFactory) return incoming;

    const { identity, fault } = await this.#recognise(incoming);
    const known = applyContextFactory({ identity }, options.contextFactory, incoming.hostRequest as never);
    // Even where none is needed, a bad credential is refused: only a 401 makes a client renew its token.
    const needsIdentity = fault !== undefined || requiresIdentity(options);
    if (!known.identity && needsIdentity && !exemptPathsOf(options).includes(path)) {
      if (fault instanceof Refusal) throw fault;
      if (fault?.advice) this.#adviseOnce(fault.advice);
      const challenge = this.resource.challenge(incoming, path, fault?.message);
      throw new Refusal(401, fault?.message ?? NO_CREDENTIAL, { 'www-authenticate': challenge });
    }

    const { caller } = incoming;
    const withheld = this.#authenticators.flatMap((each) => each.privateHeaders?.(caller.headers) ?? []);
    const kept = Object.entries(caller.headers).filter(
      ([name]) => !withheld.some((each) => each.toLowerCase() === name),
    );
    return { ...incoming, known, caller: { ...caller, headers: Object.fromEntries(kept) } };
  }

  #adviseOnce(advice: string): void {
    if (!this.#adviceGiven.has(advice)) this.logger.warn({}, advice);
    this.#adviceGiven.add(advice);
  }

  /** A `Refusal` says that a credential cannot be checked now. Another authenticator may still know it. */
  async #recognise(incoming: Incoming): Promise<{ identity?: Identity; fault?: BadCredential | Refusal }> {
    const { headers, address, secure } = incoming.caller;
    const connection = {
      address,
      secure,
      certificate: incoming.certificate?.(),
      resources: this.resource.identifiers,
    };
    let fault: BadCredential | Refusal | undefined;
    for (const authenticator of this.#authenticators) {
      try {
        const found = await authenticator.authenticate(headers, connection);
        if (found) return { identity: toIdentity(found) };
      } catch (error) {
        if (error instanceof Refusal) fault = error;
        else if (error instanceof BadCredential) fault ??= error;
        else throw error;
      }
    }
    return { fault };
  }
}
