import { TEXTS, type DataFields } from '../data/data-fields';

/** What programs need to find each other, a temporary folder and the locale, on each system. */
const HARMLESS =
  /^(PATH|HOME|USER|LOGNAME|LANG|LANGUAGE|LC_[A-Z]+|TZ|TMPDIR|TEMP|TMP|PATHEXT|SYSTEMROOT|SYSTEMDRIVE|WINDIR|COMSPEC|USERPROFILE|APPDATA|LOCALAPPDATA)$/i;
const OURS = /^(XSCAN|APCORE)_/i;

/** The names of the further variables that a `module.json` asks for. */
export function readPassedVariables(fields: DataFields): readonly string[] {
  const names = fields.optional('env', { ...TEXTS, expected: 'a list of the names of variables' }) ?? [];
  const ours = names.find((name) => OURS.test(name));
  if (ours) throw fields.fault('env', `${ours} is a setting of x-scan, and those are never passed on.`);
  return names;
}

/** Only what is known to be harmless or was asked for, since any other variable may be a secret. */
export function childEnvironment(asked: readonly string[]): NodeJS.ProcessEnv {
  const harmless = Object.keys(process.env).filter((name) => HARMLESS.test(name));
  return Object.fromEntries([...harmless, ...asked].map((name) => [name, process.env[name]]));
}
