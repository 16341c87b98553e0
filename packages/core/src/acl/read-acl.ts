import { statSync } from 'node:fs';
import { join } from 'node:path';
import { ModuleError } from '../errors/module-error';
import { readDataFile, type DataFile } from '../files/read-data-file';
import type { Logger } from '../logger';
import type { AclRules } from './acl-rules';
import { Field } from './field';
import { readConditions, type Condition } from './read-conditions';
import { readPatterns, type Patterns } from './read-patterns';

export const EXTERNAL = '@external';
export const SYSTEM = '@system';

const EFFECTS = ['allow', 'deny'] as const;

// prettier-ignore
const LOG_METHODS = {
  trace: 'debug', debug: 'debug', info: 'info', warn: 'warn', warning: 'warn', error: 'error',
} as const;

export interface Rule {
  index: number;
  callers: Patterns;
  targets: Patterns;
  allows: boolean;
  needsApproval: boolean;
  condition: Condition;
  /** The arguments that its conditions look for. */
  argumentKeys: readonly string[];
}

export interface Policy {
  rules: readonly Rule[];
  allowsByDefault: boolean;
  audit: { level: keyof Logger; includesDenied: boolean } | undefined;
}

/** Reads and checks rules, given as data, as a file, or as a folder that holds `global_acl.yaml`. */
export function readAcl(source: string | AclRules, logger: Logger): Policy {
  const { value, faultAt } = open(source);
  if (value === undefined) throw faultAt([], 'It is empty. To deny every call, write "rules: []".');
  const root = new Field(value, { faultAt, warn: (message) => logger.warn({}, message) });
  root.keys(['rules', 'default_effect', 'audit', 'version', '$schema']);
  return {
    rules: root.get('rules').items().map(readRule),
    allowsByDefault: root.get('default_effect').oneOf(EFFECTS, 'deny') === 'allow',
    audit: readAudit(root.get('audit')),
  };
}

function open(source: string | AclRules): Pick<DataFile, 'value' | 'faultAt'> {
  const code = 'ACL_RULE_ERROR';
  if (typeof source !== 'string' || !source) {
    return { value: source, faultAt: (_path, message) => new ModuleError(code, `acl: ${message}`) };
  }
  return readDataFile(isFolder(source) ? join(source, 'global_acl.yaml') : source, { code });
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    // Reading it as a file names the cause.
    return false;
  }
}

function readRule(field: Field, index: number): Rule {
  field.keys(['callers', 'targets', 'effect', 'description', 'conditions', 'approval']);
  const callers = readPatterns(field.get('callers'), [EXTERNAL, SYSTEM]);
  const targets = readPatterns(field.get('targets'));
  const allows = field.get('effect').oneOf(EFFECTS) === 'allow';
  const approval = field.get('approval');
  const needsApproval = approval.oneOf(['required', 'not_required'], 'not_required') === 'required';
  if (needsApproval && !allows) throw approval.fault('cannot be required by a rule that denies');

  const conditions = field.get('conditions');
  const argumentKeys = new Set<string>();
  const condition = conditions.isGiven ? readConditions(conditions, argumentKeys) : () => true;
  return { index, callers, targets, allows, needsApproval, condition, argumentKeys: [...argumentKeys] };
}

function readAudit(field: Field): Policy['audit'] {
  if (!field.isGiven) return undefined;
  field.keys(['enabled', 'log_level', 'include_denied']);
  const levels = Object.keys(LOG_METHODS) as (keyof typeof LOG_METHODS)[];
  const level = LOG_METHODS[field.get('log_level').oneOf(levels, 'info')];
  const includesDenied = field.get('include_denied').oneOf([true, false], true);
  return field.get('enabled').oneOf([true, false], true) ? { level, includesDenied } : undefined;
}
