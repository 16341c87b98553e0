import { join } from 'node:path';
import { ApiKeyAuthenticator, Executor, Registry, scan } from '@x/express-adapter';
import express from 'express';
import { parse as splitShellLine } from 'shell-quote';
import { ROOT, runCommand } from '../cli/testing/start-command';
import { writeProject } from '../loading/testing/write-project';
import { blocksIn, PAGES } from './testing/pages';

// Starting the command for each line would take minutes, so its built parser is called here.
const { parseArguments } = require(join(ROOT, 'packages/cli/dist/arguments/parse-arguments'));

const VARIABLES = { API_TOKEN: 'token', SHOP_KEY: 'key', XSCAN_REDIS_SECRET: 's'.repeat(32) };

test('no block escapes its check by naming another language', () => {
  const known = ['ts', 'sh', 'yaml', 'json', 'nginx', 'text', 'mermaid'];
  const others = PAGES.flatMap(({ blocks }) => blocks).filter(({ language }) => !known.includes(language));
  expect(others.map(({ place }) => place)).toEqual([]);
});

test.each(blocksIn('json'))('$place is JSON', ({ code }) => {
  expect(() => JSON.parse(code)).not.toThrow();
});

test('every `npm run` names a script of the workspace', () => {
  const { scripts } = require(join(ROOT, 'package.json'));
  const named = PAGES.flatMap(({ text }) => [...text.matchAll(/npm run ([\w:]+)/g)].map(([, name]) => name));
  expect(Object.keys(scripts)).toEqual(expect.arrayContaining(named));
});

describe('command lines', () => {
  /** The words that a line gives to x-scan: up to a comment, a pipe or another operator. */
  function argumentsIn(line) {
    const words = splitShellLine(line, (name) => name);
    const start = words.findIndex((word, at) => word === 'x-scan' && (!at || words[at - 1] === 'npx'));
    if (start < 0) return undefined;
    const end = words.findIndex((word, at) => at > start && typeof word !== 'string');
    return words.slice(start + 1, end < 0 ? undefined : end);
  }

  const commands = blocksIn('sh').flatMap(({ page, code }) => {
    const exported = [...code.matchAll(/^export (\w+)=([^\s$]+)/gm)].map(([, name, value]) => [name, value]);
    const env = { ...VARIABLES, ...Object.fromEntries(exported) };
    const lines = code.replaceAll('\\\n', '').split('\n');
    return lines.map((line) => ({ page, line, env, args: argumentsIn(line) })).filter(({ args }) => args);
  });

  beforeEach(() => jest.spyOn(process.stdout, 'write').mockReturnValue(true));
  afterEach(() => jest.restoreAllMocks());

  test.each(commands)('$page: $line', ({ args, env }) => {
    const invocation = parseArguments(args, env);
    // A mistyped command would be taken for an entry.
    const command = /^[a-z]+$/.test(args[0] ?? '') ? args[0] : 'scan';
    if (invocation) expect(invocation.command).toBe(command);
    else expect(args).toContain('--help');
  });
});

describe('YAML files', () => {
  const LOADERS = {
    'x-scan.yaml': (file) => {
      expect(parseArguments(['serve', '--config', file], VARIABLES).settings.exclude).not.toHaveLength(0);
    },
    'rules.yaml': async (acl) => {
      const registry = new Registry(await scan(express().get('/tasks', answer).post('/tasks', answer)));
      expect(new Executor(registry, { acl }).list().map(({ id }) => id)).toEqual(['tasks.list']);
    },
    'keys.yaml': (file, code) => {
      const [, key] = /\bkey: ([^,]+)/.exec(code);
      expect(new ApiKeyAuthenticator({ file }).authenticate({ 'x-api-key': key })).toHaveProperty('id');
    },
    'bindings/api.tasks.update.binding.yaml': async (file) => {
      const onWarning = jest.fn();
      const modules = await scan(express().put('/api/tasks/:id', answer), {
        bindings: join(file, '..'),
        onWarning,
      });
      expect(modules).toMatchObject([{ id: 'tasks.change', annotations: { requiresApproval: true } }]);
      expect(onWarning).not.toHaveBeenCalled();
    },
    'extensions/email/send_meta.yaml': async (file) => {
      const args = ['list', '--json', '--skip-app', '--extensions-dir', join(file, '../..')];
      const { stdout, stderr } = await runCommand(args);
      expect(stderr).toBe('');
      expect(stdout).toContain('Send a message to a customer');
    },
  };
  const answer = (req, res) => res.json({});
  const BESIDE = {
    'extensions/email/send.js': `exports.live = { description: 'Send', execute: () => ({}) };`,
  };

  test.each(blocksIn('yaml'))('$place loads', async ({ code }) => {
    const [, name] = /^# (\S+\.yaml)$/m.exec(code) ?? [];
    expect(Object.keys(LOADERS)).toContain(name);
    await LOADERS[name](join(writeProject({ ...BESIDE, [name]: code }), name), code);
  });
});
