import type { ValidationIssue } from '../schema/validation';
import { ModuleError } from './module-error';

const ISSUES_IN_MESSAGE = 5;
const ISSUES_IN_DETAILS = 50;

/** The error for arguments that don't fit a module's input schema. */
export function invalidInputs(issues: readonly ValidationIssue[]): ModuleError {
  return new ModuleError('SCHEMA_VALIDATION_ERROR', `Invalid arguments: ${describeIssues(issues)}`, {
    details: { errors: issues.slice(0, ISSUES_IN_DETAILS) },
  });
}

export function describeIssues(issues: readonly ValidationIssue[]): string {
  const shown = issues
    .slice(0, ISSUES_IN_MESSAGE)
    .map(({ path, message }) => (path ? `${dotted(path)}: ${message}` : message));
  const more = issues.length - shown.length;
  return [...shown, ...(more ? [`and ${more} more`] : [])].join('; ');
}

/** A JSON Pointer, with the names as the caller wrote them. */
function dotted(pointer: string): string {
  return pointer.slice(1).replaceAll('/', '.').replaceAll('~1', '/').replaceAll('~0', '~');
}
