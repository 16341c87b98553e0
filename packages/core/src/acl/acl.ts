import { ModuleError } from '../errors/module-error';
import type { Logger } from '../logger';
import type { Context } from '../module/context';
import { isJobTool } from '../module/is-job-tool';
import type { Inputs, Module } from '../module/module';
import type { AclRules } from './acl-rules';
import { EXTERNAL, readAcl, SYSTEM, type Policy, type Rule } from './read-acl';
import type { CallFacts } from './read-conditions';
import { matchesPattern } from './read-patterns';

/** Each combination of this many arguments is tried, to learn whether some call of a tool could pass. */
const MOST_KEYS_TRIED = 10;

export type Caller = Pick<Context, 'identity' | 'callChain'>;

interface Decision {
  allowed: boolean;
  needsApproval: boolean;
  /** Nothing where the default decided. */
  rule?: number;
}

/** Decides who may call what. */
export class Acl {
  readonly #policy: Policy;
  readonly #rulesByTarget = new WeakMap<Module, readonly Rule[]>();

  constructor(
    source: string | AclRules,
    private readonly logger: Logger,
  ) {
    this.#policy = readAcl(source, logger);
  }

  /** Throws where the call is denied. */
  check(module: Module, inputs: Inputs, context: Context): Pick<Decision, 'needsApproval'> {
    const hasArgument = (key: string): boolean => Object.hasOwn(inputs, key) && inputs[key] !== undefined;
    const decision = this.#decide(this.#rulesFor(module, context), context, hasArgument);
    this.#log({ ...decision, allowed: isAllowed(module, decision) }, module, context);
    if (isAllowed(module, decision)) return decision;
    // It names no tool, since the refusal of a nested call reaches the caller outside.
    throw new ModuleError('ACL_DENIED', 'The access rules do not allow this call.');
  }

  /** Whether every call of a module by this caller passes, whatever its arguments, and without approval. */
  allowsOutright(module: Module, caller: Caller): boolean {
    const rules = this.#rulesFor(module, caller);
    if (rules.some(({ argumentKeys }) => argumentKeys.length)) return false;
    const { allowed, needsApproval } = this.#decide(rules, caller, () => false);
    return allowed && !needsApproval;
  }

  /** The modules of which some call by this caller could pass. */
  callable(modules: readonly Module[], caller: Caller): Module[] {
    const known = new Map<string, boolean>();
    return modules.filter((module) => {
      const rules = this.#rulesFor(module, caller);
      const key = [isJobTool(module), ...rules.map(({ index }) => index)].join();
      const passes = known.get(key) ?? this.#couldPass(module, rules, caller);
      known.set(key, passes);
      return passes;
    });
  }

  #couldPass(module: Module, rules: readonly Rule[], caller: Caller): boolean {
    const keys = [...new Set(rules.flatMap(({ argumentKeys }) => argumentKeys))];
    const tried = keys.slice(0, MOST_KEYS_TRIED).reduce<string[][]>(withAndWithout, [[]]);
    const rest = keys.slice(MOST_KEYS_TRIED);
    const combinations = rest.length ? [...tried, ...rest.map((key) => [key]), keys] : tried;
    return combinations.some((given) =>
      isAllowed(
        module,
        this.#decide(rules, caller, (key) => given.includes(key)),
      ),
    );
  }

  #rulesFor(module: Module, { identity, callChain }: Caller): Rule[] {
    const rules =
      this.#rulesByTarget.get(module) ??
      this.#policy.rules.filter(({ targets }) => targets((pattern) => matchesPattern(pattern, module.id)));
    this.#rulesByTarget.set(module, rules);
    const callerId = callChain.at(-1) ?? EXTERNAL;
    const isCaller = (pattern: string): boolean =>
      pattern === SYSTEM ? identity?.type === 'system' : matchesPattern(pattern, callerId);
    return rules.filter(({ callers }) => callers(isCaller));
  }

  /** A rule that cannot be evaluated errs on the safe side: it denies or asks, but does not allow. */
  #decide(rules: readonly Rule[], caller: Caller, hasArgument: CallFacts['hasArgument']): Decision {
    const facts = { identity: caller.identity, depth: caller.callChain.length + 1, hasArgument };
    let needsApproval = false;
    for (const rule of rules) {
      const holds = rule.condition(facts);
      if (holds === false) continue;
      needsApproval ||= rule.needsApproval;
      if (holds || !rule.allows) return { allowed: rule.allows, needsApproval, rule: rule.index };
    }
    return { allowed: this.#policy.allowsByDefault, needsApproval };
  }

  #log({ allowed, rule }: Decision, { id }: Module, { traceId, callChain }: Context): void {
    const { audit } = this.#policy;
    const isAudited = audit && (allowed || audit.includesDenied);
    if (allowed && !isAudited) return;
    this.logger[isAudited ? audit.level : 'debug'](
      { trace_id: traceId, module: id, caller_id: callChain.at(-1) ?? EXTERNAL },
      `${allowed ? 'Allowed' : 'Denied'} by ${rule === undefined ? 'default_effect' : `rules[${rule}]`}`,
    );
  }
}

/** A job tool reaches only jobs that the rules let this caller start, so it takes a rule to deny it. */
function isAllowed(module: Module, { allowed, rule }: Decision): boolean {
  return allowed || (rule === undefined && isJobTool(module));
}

function withAndWithout(combinations: readonly string[][], key: string): string[][] {
  return combinations.flatMap((keys) => [keys, [...keys, key]]);
}
