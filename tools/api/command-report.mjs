import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { section } from './section.mjs';

const SETTING_ROW = /^\| `(\w+)` \| `[^`]+` \| `(XSCAN_\w+)` \| ([^|]*)\|/gm;

/** The commands with their flags, as `--help` gives them, and each setting's key, variable and default. */
export function commandReport(root) {
  const help = (...words) =>
    execFileSync(process.execPath, [join(root, 'packages/cli/bin/x-scan.js'), ...words, '--help'], {
      cwd: tmpdir(),
      encoding: 'utf8',
    });
  const commands = termsOf(/^Commands:\n([^]*?)\n\n/m.exec(help())[1]).filter(
    (term) => !/^help\b/.test(term),
  );
  const flagsOf = (command) => termsOf(help(command.split(' ')[0])).filter((term) => term.startsWith('-'));

  // A test holds this page to the table of settings.
  const page = readFileSync(join(root, 'docs/settings.md'), 'utf8');
  const settings = [...page.matchAll(SETTING_ROW)].map(([, ...cells]) => cells.join(' ').trim());

  return [
    ...commands.map((command) => section(`x-scan ${command}`, flagsOf(command))),
    section('Settings: key, variable, default', settings),
  ].join('\n');
}

const termsOf = (text) => [...text.matchAll(/^ {2}(\S+(?: \S+)*)/gm)].map(([, term]) => term);
