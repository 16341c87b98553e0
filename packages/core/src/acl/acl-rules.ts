/**
 * Who may call what, in the shape of an ACL file. The first rule that matches decides.
 *
 * @example
 * const acl: AclRules = {
 *   rules: [{ callers: ['*'], targets: ['api.*'], effect: 'allow', conditions: { roles: ['staff'] } }],
 * };
 */
export interface AclRules {
  rules: readonly AclRule[];
  /** What holds where no rule matches. The default is `deny`. */
  default_effect?: 'allow' | 'deny';
  /** Logs each decision. */
  audit?: { enabled?: boolean; log_level?: string; include_denied?: boolean };
}

/** Allows or denies some callers some modules. The first rule that matches decides. */
export interface AclRule {
  /** Patterns for the ID of the calling module. A call from outside is `@external`, whoever makes it. */
  callers: readonly string[];
  /** Patterns for the ID of the module that is called. */
  targets: readonly string[];
  effect: 'allow' | 'deny';
  description?: string;
  conditions?: AclConditions;
  approval?: 'required' | 'not_required';
}

/** All that are given have to hold. */
export interface AclConditions {
  identity_types?: readonly string[];
  /** The caller has one of these. */
  roles?: readonly string[];
  /** A call from outside has a depth of 1. */
  max_call_depth?: number | { lte: number };
  /** By the names of the arguments, never their values. */
  arguments?: Partial<Record<'has_key' | 'has_all_keys' | 'has_none_of', readonly string[]>>;
  $or?: readonly AclConditions[];
  $not?: AclConditions;
}
