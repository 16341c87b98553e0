const BOTH_ERAS = [
  'tools-list',
  'tools-call-simple-text',
  'tools-call-image',
  'tools-call-audio',
  'tools-call-embedded-resource',
  'tools-call-mixed-content',
  'tools-call-error',
  'tools-call-with-progress',
  'json-schema-2020-12',
  'dns-rebinding-protection',
  'server-sse-multiple-streams',
];

/** The scenarios that have to pass, by revision. docs/conformance.md lists the same. */
export const SCENARIOS = {
  '2025-11-25': [
    ...BOTH_ERAS,
    'server-initialize',
    'ping',
    'server-session-lifecycle',
    'tools-call-elicitation',
    'elicitation-sep1034-defaults',
    'elicitation-sep1330-enums',
  ],
  '2026-07-28': [
    ...BOTH_ERAS,
    'server-stateless',
    'http-header-validation',
    'caching',
    'input-required-result-basic-elicitation',
    'input-required-result-missing-input-response',
    'input-required-result-result-type',
    'input-required-result-ignore-extra-params',
    'input-required-result-validate-input',
    'input-required-result-unsupported-methods',
    'input-required-result-request-state',
    'input-required-result-multi-round',
    'input-required-result-tampered-state',
  ],
};

/** The checks within those scenarios that do not succeed, and the status that each has instead. */
export const EXCEPTIONS = {
  // Prompts and resources are not offered.
  'sep-2549-prompts-list-caching-hints': 'FAILURE',
  'sep-2549-resources-list-caching-hints': 'FAILURE',
  'sep-2549-resources-templates-list-caching-hints': 'FAILURE',
  'sep-2549-resources-read-caching-hints': 'SKIPPED',
  'sep-2575-server-sends-prompts-list-changed-on-subscription': 'SKIPPED',
  // No session is stored, so DELETE gets the 405 that the specification allows.
  'server-session-delete-accepted': 'SKIPPED',
  'server-session-terminated-returns-404': 'SKIPPED',
  // It answers a question that was never asked. To take that would let a client approve in advance.
  'sep-2322-ignore-unexpected-params': 'WARNING',
};
