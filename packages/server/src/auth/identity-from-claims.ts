import type { Identity } from '@x/core';
import { BadCredential } from './bad-credential';
import { isId, toIdentity } from './to-identity';

/** Which claim gives each part of an identity. A name may lead into an object: `realm_access.roles`. */
export interface ClaimMapping {
  /** The default is `sub`. */
  id?: string;
  /** The default is `type`. */
  type?: string;
  /** A list, or words with spaces between them as in `scope`. The default is `roles`. */
  roles?: string;
  /** The claims to copy into `attrs`. */
  attrs?: readonly string[];
}

export type Claims = Readonly<Record<string, unknown>>;

export function identityFromClaims(claims: Claims, mapping: ClaimMapping): Identity {
  const { id: idClaim = 'sub', type: typeClaim = 'type', roles: rolesClaim = 'roles', attrs = [] } = mapping;
  const [id, type, roles] = [idClaim, typeClaim, rolesClaim].map((name) => claimAt(claims, name));
  if (!isId(id)) throw new BadCredential(`The token has no ${idClaim} claim.`);
  const listed: unknown[] = typeof roles === 'string' ? roles.split(' ') : Array.isArray(roles) ? roles : [];
  const copied = attrs.map((name) => [name, claimAt(claims, name)] as const);
  return toIdentity({
    id,
    type: typeof type === 'string' ? type : undefined,
    roles: listed.filter((role) => isId(role)).map(String),
    attrs: Object.fromEntries(copied.filter(([, value]) => value !== undefined)),
  });
}

/** The whole name is tried first, since `https://example.com/roles` has dots of its own. */
function claimAt(claims: Claims, name: string): unknown {
  const child = (parent: unknown, key: string): unknown =>
    parent && typeof parent === 'object' && Object.hasOwn(parent, key) ? (parent as Claims)[key] : undefined;
  return child(claims, name) ?? name.split('.').reduce(child, claims);
}
