import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { executorOf, failureOf, moduleOf } from '../testing/fixtures';

const as = (type, ...roles) => ({ identity: { id: 'ann', type, roles, attrs: {} } });
const rule = (effect, more = {}) => ({ callers: ['*'], targets: ['*'], effect, ...more });
const idsOf = (modules) => modules.map(({ id }) => id);

/** `ran`, or the code of the refusal. Nobody can be asked, so `APPROVAL_DENIED` means that approval is needed. */
const outcomeOf = (acl, id, inputs = {}, context = {}) =>
  executorOf([moduleOf(id)], { acl })
    .call(id, inputs, context)
    .then(
      () => 'ran',
      ({ code }) => code,
    );
const passes = async (rules, inputs?, context?, id = 'a.b') =>
  (await outcomeOf({ rules }, id, inputs, context)) === 'ran';

it.each([
  ['api.tasks.delete', { force: 1 }, as('system'), 'ran'],
  ['api.tasks.delete', { force: false }, as('user', 'admin'), 'ACL_DENIED'],
  ['api.tasks.delete', {}, as('user', 'rédacteur'), 'APPROVAL_DENIED'],
  ['api.tasks.delete', {}, as('user'), 'ACL_DENIED'],
  ['api.tasks.list', {}, as('service'), 'ran'],
  ['api.tasks.list', {}, {}, 'ACL_DENIED'],
  ['api.tasks.list', { share_token: 't' }, {}, 'ran'],
])('the sample file decides on %s %j by %j', async (id, inputs, context, outcome) => {
  expect(await outcomeOf(join(__dirname, 'fixtures'), id, inputs, context)).toBe(outcome);
});

describe('rules', () => {
  it.each([
    [['a.*'], 'a.b.c', true],
    [['a.*'], 'a', false],
    [['a*'], 'a', true],
    [['a.b'], 'a.b.c', false],
    [['a.b'], 'a_b', false],
    [['*.b.*.d'], 'a.b.c.d', true],
    [['ab*ba'], 'aba', false],
    [['A.*'], 'a.b', false],
    [['x', 'a.b'], 'a.b', true],
    [['$not', 'a.*'], 'a.b', false],
    [['$not', 'x'], 'a.b', true],
    [[`${'*a'.repeat(40)}b`], 'a'.repeat(60), false],
  ])('match %j against %s', async (targets, id, expected) => {
    expect(await passes([rule('allow', { targets })], {}, {}, id)).toBe(expected);
  });

  it('let the first match decide, and else the default', async () => {
    expect(await passes([rule('allow'), rule('deny', { targets: ['a.b'] })])).toBe(true);
    expect(await passes([rule('deny'), rule('allow', { targets: ['a.b'] })])).toBe(false);
    expect(await passes([])).toBe(false);
    expect(await outcomeOf({ rules: [], default_effect: 'allow' }, 'a')).toBe('ran');
  });

  it('never take the user for the caller', async () => {
    expect(await passes([rule('allow', { callers: ['ann'] })], {}, as('user'))).toBe(false);
  });

  it.each([
    [{ roles: ['x'] }, {}, {}, false],
    [{ roles: ['x'], identity_types: ['service'] }, {}, as('user', 'x'), false],
    [{ $not: { roles: ['x'] } }, {}, {}, true],
    [{ max_call_depth: 0 }, {}, {}, false],
    [{ max_call_depth: 1 }, {}, { callChain: ['x'] }, false],
    [{ arguments: { has_all_keys: ['x', 'y'] } }, { x: 1 }, {}, false],
    [{ arguments: { has_all_keys: ['x', 'y'] } }, { x: 1, y: null }, {}, true],
    [{ arguments: { has_key: ['toString'] } }, {}, {}, false],
    [{ $or: [{ time_window: {} }, { roles: ['x'] }] }, {}, as('user', 'x'), true],
  ])('evaluate %j on %j by %j', async (conditions, inputs, context, expected) => {
    expect(await passes([rule('allow', { conditions })], inputs, context)).toBe(expected);
  });

  it.each([{ time_window: {} }, { $not: { time_window: {} } }])('are safe under %j', async (conditions) => {
    expect(await passes([rule('allow', { conditions })])).toBe(false);
    expect(await passes([rule('deny', { conditions }), rule('allow')])).toBe(false);
    const rules = [rule('allow', { conditions, approval: 'required' }), rule('allow')];
    expect(await outcomeOf({ rules }, 'a')).toBe('APPROVAL_DENIED');
  });

  it.each([
    [{ targets: ['api-tasks-delete'] }, 'rules[0].targets[0] can match nothing'],
    [{ callers: ['@admin'] }, 'rules[0].callers[0] can match nothing'],
    [{ conditions: { role: ['x'] } }, 'rules[0].conditions.role is an unknown condition'],
  ])('warn of %j', (more, warning) => {
    const { logger } = executorOf([], { acl: { rules: [rule('deny', more)] } });
    expect(logger.warn.mock.calls).toEqual([[{}, expect.stringContaining(warning)]]);
  });

  it('log decisions under audit', async () => {
    const acl = { rules: [rule('allow', { targets: ['a'] })], audit: { log_level: 'warn' } };
    const executor = executorOf([moduleOf('a'), moduleOf('b')], { acl });
    await Promise.allSettled([executor.call('a'), executor.call('b')]);
    const messages = executor.logger.warn.mock.calls.map(([, message]) => message);
    expect(messages).toEqual(['Allowed by rules[0]', 'Denied by default_effect']);
  });
});

describe('a denied tool', () => {
  const execute = ({ target }, { executor }) => executor.call(target);
  const executor = executorOf(
    [moduleOf('front', { execute }), moduleOf('vault.read'), moduleOf('vault.wipe')],
    {
      acl: {
        rules: [
          rule('allow', { callers: ['@external'], targets: ['front'] }),
          rule('allow', { callers: ['front'], targets: ['vault.read'] }),
        ],
      },
      middleware: [{ onError: (id) => (id === 'front' ? undefined : 'recovered') }],
    },
  );

  it('is open only to the module that a rule names', async () => {
    expect(await executor.call('front', { target: 'vault.read' })).toEqual({});
    expect((await failureOf(executor.call('vault-read'))).code).toBe('ACL_DENIED');
    expect(idsOf(executor.list())).toEqual(['front']);
    expect(idsOf(executor.list({ callChain: ['front'] }))).toEqual(['vault.read']);
  });

  it.each([
    ['vault.rea', {}, 'MODULE_NOT_FOUND'],
    ['front', { target: 'vault.rea' }, 'MODULE_NOT_FOUND'],
    ['front', { target: 'vault.wipe' }, 'ACL_DENIED'],
  ])('is not named by the error of %s %j', async (name, inputs, code) => {
    const error = await failureOf(executor.call(name, inputs));
    expect(error).toMatchObject({ code, retryable: false });
    expect(JSON.stringify(error)).not.toMatch(/read|wipe/);
  });
});

describe('a list', () => {
  const has = (effect, test) => rule(effect, { conditions: { arguments: test } });

  it.each([
    [[has('allow', { has_all_keys: ['x', 'y'], has_none_of: ['z'] })], ['a']],
    [[has('deny', { has_key: ['x'] }), rule('allow')], ['a']],
    [[has('deny', { has_key: ['x'] }), has('allow', { has_key: ['x'] })], []],
    [[has('allow', { has_all_keys: [...'abcdefghijklmnopqrstuvwxyz'] })], ['a']],
  ])('holds a tool if some call could pass %j', (rules, ids) => {
    expect(idsOf(executorOf([moduleOf('a')], { acl: { rules } }).list())).toEqual(ids);
  });

  it('is one array for callers that are alike, until the registry changes', () => {
    const acl = { rules: [rule('allow', { conditions: { roles: ['x'] } })] };
    const executor = executorOf([moduleOf('a')], { acl });
    const list = executor.list(as('user', 'x'));
    expect(executor.list(as('user'))).toEqual([]);
    expect(executor.list(as('user', 'x'))).toBe(list);
    executor.registry.register(moduleOf('b'));
    expect(idsOf(executor.list(as('user', 'x')))).toEqual(['a', 'b']);
  });
});

describe('a broken file', () => {
  const folder = mkdtempSync(join(tmpdir(), 'acl-'));
  const file = join(folder, 'rules.yaml');
  afterAll(() => rmSync(folder, { recursive: true }));
  const RULE = "rules:\n  - callers: ['*']\n    targets: ['*']\n";

  it.each([
    ['', ': It is empty'],
    ['# only a comment', ': It is empty'],
    ['- a', ': The top level must be a mapping'],
    ['default_effect: allow', ': rules is missing'],
    ['rules:\ndefault_effect: allow', ':1: rules must be a list'],
    ['rules: []\ndefault_effect: Allow', ':2: default_effect must be allow or deny, not "Allow"'],
    ['rules: []\nrules: []', ':2: This is not valid YAML'],
    ['rules: []\nrule: []', ':2: rule is not one of the keys'],
    [RULE, ':2: rules[0].effect is missing'],
    [`${RULE}    priority: 1`, ':4: rules[0].priority is not one of the keys'],
    [`${RULE}    effect: deny\n    approval: required`, ':5: rules[0].approval cannot be required'],
    [`${RULE}    effect: allow\n    conditions:`, ':5: rules[0].conditions must be a mapping'],
    [
      `${RULE}    effect: deny\n    conditions:\n      roles: admin`,
      ':6: rules[0].conditions.roles must be a list',
    ],
    ['rules:\n  - callers: []', ':2: rules[0].callers needs at least one pattern'],
    ["rules:\n  - callers: ['']", ':2: rules[0].callers[0] must be a text'],
    ['rules:\n  - callers: [$not, a, b]', ':2: rules[0].callers takes exactly one'],
    ['rules:\n  - callers: [a, $or]', ':2: rules[0].callers[1] is $or'],
  ])('%j stops the start', (text, fault) => {
    writeFileSync(file, text);
    expect(() => executorOf([], { acl: file })).toThrow(file + fault);
  });

  it.each([join(folder, 'missing.yaml'), folder, '', null, {}])('and so does the option %j', (acl) => {
    expect(() => executorOf([], { acl })).toThrow(expect.objectContaining({ code: 'ACL_RULE_ERROR' }));
  });
});
