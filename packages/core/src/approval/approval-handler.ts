import type { Inputs, Module, ModuleContext } from '../module/module';

/** A call that waits for a person's yes. */
export interface ApprovalRequest {
  module: Module;
  /** The arguments that will run, as JSON data. Changing them changes nothing. */
  inputs: Inputs;
  /** The whole question as plain text, with the arguments in it. */
  message: string;
  /** Its signal also aborts when the time for an answer is up. */
  context: ModuleContext;
}

/** The reason for a refusal is told to the caller. */
export type ApprovalDecision = boolean | { approved: boolean; reason?: string };

/**
 * Decides on calls that need approval, in place of the caller's own user. Only a yes lets the call run.
 *
 * @example
 * const approvalHandler: ApprovalHandler = ({ message, context }) => askOnCall(message, context.signal);
 */
export type ApprovalHandler = (request: ApprovalRequest) => ApprovalDecision | Promise<ApprovalDecision>;
