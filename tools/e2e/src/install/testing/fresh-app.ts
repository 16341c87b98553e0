import { execFile } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { ROOT } from '../../cli/testing/start-command';

/** An install may fetch every package, and one from git builds the repository too. */
export const INSTALL_LIMIT_MS = 20 * 60_000;

const NPM = process.env.npm_execpath;
if (!NPM) throw new Error('Run this through npm, as `npm run test:install`.');

const TSCONFIG = {
  compilerOptions: {
    strict: true,
    module: 'node20',
    types: ['node'],
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
  },
};

/** Without what npm adds for a script, through which the checkout's own commands would be found. */
const USER_ENV = Object.fromEntries(
  Object.entries(process.env)
    .filter(
      ([name]) => !/^(npm_(package|lifecycle|config_(local_prefix|call))|NODE_(PATH|ENV)$|NX_)/.test(name),
    )
    .map(([name, value]) => [name, /^path$/i.test(name) ? withoutPackageCommands(value) : value]),
);

function withoutPackageCommands(path) {
  return path
    .split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter);
}

const folders = [];
afterAll(
  () => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })),
  INSTALL_LIMIT_MS,
);

/** These packages, at the versions that the repository is tested with. */
export function current(...names) {
  const { devDependencies } = require(join(ROOT, 'package.json'));
  return names.map((name) => `${name}@${devDependencies[name]}`);
}

export const NEST = current(
  '@nestjs/common',
  '@nestjs/core',
  '@nestjs/platform-express',
  'reflect-metadata',
  'rxjs',
);

/** A user's project, in a folder that has nothing of the checkout. Its path has a space, as many do. */
export class FreshApp {
  readonly folder = realpathSync(mkdtempSync(join(tmpdir(), 'x-scan app-')));

  constructor() {
    folders.push(this.folder);
    this.write('package.json', JSON.stringify({ name: 'shop', private: true }));
    this.write('tsconfig.json', JSON.stringify(TSCONFIG));
  }

  write(name, text) {
    writeFileSync(join(this.folder, name), text);
  }

  copy(fixture, name) {
    cpSync(join(__dirname, '../fixtures', fixture), join(this.folder, name));
  }

  /** How to start a Node script here. */
  node(args, command = process.execPath) {
    return { command, args, cwd: this.folder, env: USER_ENV };
  }

  /** `--no` keeps npx from fetching a package of that name, should the install have left no command. */
  npx(...args) {
    return this.node([join(dirname(NPM), 'npx-cli.js'), '--no', '--', ...args]);
  }

  install(...specs) {
    return run(this.node([NPM, 'install', '--prefer-offline', '--no-audit', '--no-fund', ...specs]));
  }

  /** The name of every installed package, however deep. */
  installed() {
    const { packages } = JSON.parse(readFileSync(join(this.folder, 'package-lock.json'), 'utf8'));
    return Object.keys(packages).map((path) => path.split('node_modules/').at(-1));
  }
}

/** Resolves to `{ stdout, stderr }`, and rejects with both unless the exit code is 0. */
export function run({ command, args, ...options }) {
  return promisify(execFile)(command, args, {
    ...options,
    timeout: INSTALL_LIMIT_MS,
    maxBuffer: Infinity,
  }).catch((error) => Promise.reject(Object.assign(error, { message: error.message + error.stdout })));
}
