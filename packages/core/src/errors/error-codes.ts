interface CodeDefaults {
  retryable: boolean;
  aiGuidance: string;
}

/** Every code that x-scan raises, with what an agent should do about it. */
export const ERROR_CODES = {
  MODULE_NOT_FOUND: {
    retryable: false,
    aiGuidance: 'No tool has this name. List the tools and call one by its exact name.',
  },
  SCHEMA_VALIDATION_ERROR: {
    retryable: false,
    aiGuidance: 'Correct the arguments named in details.errors to fit the input schema, then call again.',
  },
  GENERAL_INVALID_INPUT: {
    retryable: false,
    aiGuidance: 'The arguments cannot be used as given. Change them as the message says, then call again.',
  },
  MODULE_EXECUTE_ERROR: {
    retryable: false,
    aiGuidance: 'The tool failed. If the message gives no remedy, tell the user and quote the trace id.',
  },
  MODULE_TIMEOUT: {
    retryable: true,
    aiGuidance:
      'The call was stopped for taking too long, and may have had an effect. ' +
      'Check that before you repeat a write; otherwise try again or ask for less.',
  },
  EXECUTION_CANCELLED: {
    retryable: true,
    aiGuidance: 'The call was cancelled, and may have had an effect. Repeat it only if it is still wanted.',
  },
  ACL_DENIED: {
    retryable: false,
    aiGuidance: 'The operator does not allow this call. Do not repeat it or work around it; tell the user.',
  },
  APPROVAL_DENIED: {
    retryable: false,
    aiGuidance: 'The call was turned down. Do not repeat it or work around it unless the user asks you to.',
  },
  APPROVAL_TIMEOUT: {
    retryable: true,
    aiGuidance: 'Nobody answered the request for approval. Call again only when someone is there to answer.',
  },
  RATE_LIMITED: {
    retryable: true,
    aiGuidance: 'The call did not run. Wait for details.retry_after_ms milliseconds, then call again.',
  },
  SERVER_BUSY: {
    retryable: true,
    aiGuidance: 'The call did not run. Wait a moment and call again, with fewer calls at once.',
  },
  JOB_NOT_FOUND: {
    retryable: false,
    aiGuidance:
      'Check the job_id. An expired job may have run, so check its effect before you start it again.',
  },
  JOB_INTERRUPTED: {
    retryable: false,
    aiGuidance: 'The job was cut short, and may have had an effect. Check that before you start it again.',
  },
  JOB_RESULT_DROPPED: {
    retryable: false,
    aiGuidance:
      'The job has ended as its status says. Start it again only if that does no harm, and ask for less.',
  },
  STORE_UNAVAILABLE: {
    retryable: true,
    aiGuidance: 'The store behind this call cannot be reached. Other tools still work. Try again shortly.',
  },
  CALL_DEPTH_EXCEEDED: {
    retryable: false,
    aiGuidance: 'Tools called each other too deeply. Do not repeat the call; report it to the user.',
  },
  CIRCULAR_CALL: {
    retryable: false,
    aiGuidance: 'Tools called each other in a circle. Do not repeat the call; report it to the user.',
  },
  CALL_FREQUENCY_EXCEEDED: {
    retryable: false,
    aiGuidance: 'A tool called itself too many times. Try a smaller input, or report it to the user.',
  },
  ELICITATION_UNAVAILABLE: {
    retryable: false,
    aiGuidance: 'The tool has a question for the user, which this client cannot show. Tell the user so.',
  },
  ELICITATION_TIMEOUT: {
    retryable: true,
    aiGuidance: 'The question went unanswered. Call again only when the user is there to answer.',
  },
  GENERAL_INTERNAL_ERROR: {
    retryable: true,
    aiGuidance: 'The server failed. Try once more, then tell the user and quote the trace id.',
  },
  INVALID_MODULE_ID: {
    retryable: false,
    aiGuidance: 'Use lower-case words of letters, digits and underscores, joined by dots, as in math.add.',
  },
  DUPLICATE_MODULE_ID: {
    retryable: false,
    aiGuidance: 'Two modules have one ID. Rename one of them, or give its app a module prefix.',
  },
  MODULE_LOAD_ERROR: {
    retryable: false,
    aiGuidance: 'The module could not be loaded. Its author has to mend what the message names.',
  },
  ACL_RULE_ERROR: {
    retryable: false,
    aiGuidance: 'The access rules cannot be read. The operator has to mend what the message names.',
  },
  CONFIG_INVALID: {
    retryable: false,
    aiGuidance: 'A setting is wrong. The operator has to mend what the message names.',
  },
} as const satisfies Record<string, CodeDefaults>;

/** One of x-scan's codes, or a code of your own. */
export type ErrorCode = keyof typeof ERROR_CODES | (string & {});

export function defaultsOf(code: ErrorCode): CodeDefaults {
  return Object.hasOwn(ERROR_CODES, code)
    ? ERROR_CODES[code as keyof typeof ERROR_CODES]
    : ERROR_CODES.MODULE_EXECUTE_ERROR;
}
