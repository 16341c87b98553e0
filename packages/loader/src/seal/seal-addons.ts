import { statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { packageOfFile } from '../compile/source-kind';
import { ownWork } from '../own-work';
import { STAND_IN } from '../substitute/stand-in';
import { splitStatements } from './gates/sql';
import { heldBackError, type Seal } from './seal';
import { whenSealed } from './when-sealed';

/** Native code reaches files and the network past the seal, so only packages that just compute may run theirs. */
const ONLY_COMPUTES =
  /^(@(node-rs|swc|rollup|oxc-\w+|resvg|msgpackr-extract|cbor-extract)\/.*|@napi-rs\/(canvas|snappy|lzma).*|@mongodb-js\/zstd|bcrypt|argon2|sodium-native|secp256k1|keccak|ssh2|cpu-features|re2|iconv|canvas|libxmljs2?|isolated-vm|bufferutil|utf-8-validate|(msgpackr|cbor)-extract|snappy|lz4|farmhash|xxhash(-addon)?)$/;
const SQLITE =
  /^(better-sqlite3(-multiple-ciphers)?|(@vscode\/)?sqlite3|@journeyapps\/sqlcipher|@libsql\/.*)$/;

const MAX_DATABASE_MIB = 1024;
const REMOTE_DATABASE = /^(libsql|https?|wss?):/;
const WRITES_ELSEWHERE = /^(ATTACH|VACUUM\b.*\bINTO)\b/;

/** Lets SQLite work on a copy of its database, and gives a stand-in for any other addon that might write. */
export function sealAddons(): void {
  whenSealed(process, 'dlopen', ({ seal, args, proceed }) => {
    const [addon, file] = args as [{ exports: object }, string];
    const name = packageOfFile(file) ?? basename(file);
    proceed(args);
    if (SQLITE.test(name)) sealSqlite(addon.exports);
    else if (!ONLY_COMPUTES.test(name)) {
      seal.holdBack('native addon', name);
      addon.exports = withoutFunctions(addon.exports) as object;
    }
  });
  const emitWarning = Reflect.get(process, 'emitWarning');
  // Node calls the module experimental, which is no news to an app that does not use it.
  process.emitWarning = () => undefined;
  const builtIn: unknown = process.getBuiltinModule('node:sqlite');
  process.emitWarning = emitWarning;
  if (builtIn) sealSqlite(builtIn);
}

/** An addon's names and constants are kept, since its package may walk through them as it loads. */
function withoutFunctions(value: unknown): unknown {
  if (typeof value === 'function') return STAND_IN;
  if (Object(value) !== value) return value;
  const members = Object.entries(Object.getOwnPropertyDescriptors(value));
  return Object.fromEntries(
    members.map(([name, member]) => [name, member.get ? STAND_IN : withoutFunctions(member.value)]),
  );
}

/** The names are those of `node:sqlite`, better-sqlite3, sqlite3 and libsql together. */
function sealSqlite(binding: Partial<Record<string, { prototype?: object }>>): void {
  for (const name of ['DatabaseSync', 'Database', 'databaseOpen']) {
    const methods = binding[name]?.prototype ?? {};
    for (const method of ['prepare', 'exec']) refuseOtherFiles(methods, method);
    refuse(methods, 'backup');
    whenSealed(binding, name, ({ seal, args: [location, ...rest], proceed }) =>
      proceed([copyOfDatabase(seal, location), ...rest]),
    );
  }
  for (const name of ['Statement', 'databasePrepareSync', 'databaseExecSync'])
    refuseOtherFiles(binding, name);
  for (const name of ['backup', 'Backup', 'databaseOpenWithSync']) refuse(binding, name);
}

function copyOfDatabase(seal: Seal, location: unknown): unknown {
  const given = location instanceof URL ? fileURLToPath(location) : String(location);
  if (REMOTE_DATABASE.test(given)) throw refusal(seal, 'A remote database cannot be opened');
  const [, uriPath, query = ''] = /^file:(?:\/\/(?:localhost)?)?([^?]*)(\?.*)?$/.exec(given) ?? [];
  const name = uriPath === undefined ? given : decodeURIComponent(uriPath);
  if (name === '' || name === ':memory:' || query.includes('mode=memory')) return location;

  const path = resolve(name);
  if ((statSync(path, { throwIfNoEntry: false })?.size ?? 0) > MAX_DATABASE_MIB * 2 ** 20)
    throw refusal(seal, `${path} is over ${MAX_DATABASE_MIB} MiB, too large to copy`);
  const copy = ownWork(() => seal.files.lend(path, [`${path}-wal`, `${path}-journal`]));
  return uriPath === undefined ? copy : `file:${encodeURI(copy)}${query}`;
}

function refuseOtherFiles(owner: object, name: string): void {
  whenSealed(owner, name, ({ seal, args, proceed }) => {
    const sql = args.find((arg) => typeof arg === 'string') ?? '';
    const mayReachOut = /attach|vacuum/i.test(sql);
    if (mayReachOut && splitStatements(sql, 'standard').some(({ words }) => WRITES_ELSEWHERE.test(words)))
      throw refusal(seal, 'SQLite cannot open another file');
    return proceed(args);
  });
}

function refuse(owner: object, name: string): void {
  whenSealed(owner, name, ({ seal }) => {
    throw refusal(seal, 'SQLite cannot copy its database');
  });
}

function refusal(seal: Seal, problem: string): Error {
  seal.holdBack('database write', 'SQLite');
  return heldBackError(problem, 'SQLITE_READONLY');
}
