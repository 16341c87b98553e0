/** What a module says about its own behaviour. Clients see these as hints. */
export interface Annotations {
  /** It changes nothing. */
  readonly: boolean;
  /** It may delete or overwrite data. */
  destructive: boolean;
  /** Repeating a call has no further effect. */
  idempotent: boolean;
  /** A person should confirm each call. */
  requiresApproval: boolean;
  /** It reaches things outside the server. */
  openWorld: boolean;
  /** It gives its output in chunks. */
  streaming: boolean;
  /** A call from outside is answered at once with a job ID, and runs later. */
  background: boolean;
  cacheable: boolean;
  /** Seconds for which a result stays fresh. */
  cacheTtl: number;
  cacheKeyFields: readonly string[] | null;
  paginated: boolean;
  paginationStyle: string;
  /** When false, the module can be called but is not listed. */
  discoverable: boolean;
  extra: Readonly<Record<string, unknown>>;
}

export const DEFAULT_ANNOTATIONS: Readonly<Annotations> = Object.freeze({
  readonly: false,
  destructive: false,
  idempotent: false,
  requiresApproval: false,
  openWorld: true,
  streaming: false,
  background: false,
  cacheable: false,
  cacheTtl: 0,
  cacheKeyFields: null,
  paginated: false,
  paginationStyle: 'cursor',
  discoverable: true,
  extra: Object.freeze({}),
});
