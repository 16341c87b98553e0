import fs from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { commonJsLoader } from '../compile/commonjs-loader';
import { orElse } from '../files';
import { ownWork } from '../own-work';
import type { FileOverlay } from './file-overlay';
import { currentSeal, whenSealed, type Call } from './when-sealed';

/** Where a path that is given to `fs` leads under the seal. */
type Redirect = (files: FileOverlay, path: string, args: unknown[]) => string;

const { O_WRONLY, O_RDWR, O_CREAT, O_TRUNC, O_APPEND } = fs.constants;
const WRITING_FLAGS = O_WRONLY | O_RDWR | O_CREAT | O_TRUNC | O_APPEND;
const DEVICE = /^\/(dev\/(?!shm\/)|proc\/self\/fd\/)|^\\\\\.\\/;

const read: Redirect = (files, path) => (files.isEmpty ? path : files.forReading(path));
const write: Redirect = (files, path) => files.forWriting(path);
const remove: Redirect = (files, path) => files.forRemoving(path);
const byFlags: Redirect = (files, path, args) => {
  const { flag = args[1] } = Object(args[1]) as { flag?: unknown };
  const writes =
    typeof flag === 'number' ? flag & WRITING_FLAGS : /^(r?s?\+|[wa]x?s?\+?)$/.test(String(flag));
  return (writes ? write : read)(files, path, args);
};
/** A link to a real file would be a way to write to it. */
const linkTarget: Redirect = (files, _, [target, link]) =>
  files.lend(resolve(dirname(toPath(link) ?? '.'), String(target)), []);

const forAll = (names: string, ...paths: Redirect[]) =>
  names.split(' ').map((name) => [name, paths] as const);

/** Each function of `fs` that takes paths, with what becomes of its first arguments. Streams use `open`. */
const REDIRECTS = [
  ...forAll('access exists stat lstat statfs readlink realpath readdir opendir openAsBlob watch', read),
  ...forAll('open readFile', byFlags),
  ...forAll('writeFile appendFile truncate chmod lchmod chown lchown utimes lutimes', write),
  ...forAll('mkdtemp mkdtempDisposable', write),
  ...forAll('mkdir', (files, path) => files.forNewFolder(path)),
  ...forAll('rm rmdir unlink', remove),
  ...forAll('rename', (files, path) => files.forMoving(path), write),
  ...forAll('copyFile cp', (files, path) => files.forCopying(path), write),
  ...forAll('link', (files, path) => files.lend(path, []), write),
  ...forAll('symlink', linkTarget, write),
];

/** Sends the app's writes to its overlay, in the synchronous, callback and promise forms of `fs`. */
export function sealFiles(): void {
  for (const [name, redirects] of REDIRECTS) {
    redirect(fs, name, redirects, name);
    redirect(fs, `${name}Sync`, redirects, name);
    redirect(fs.promises, name, redirects, name);
  }
  for (const realpath of [fs.realpath, fs.realpathSync]) redirect(realpath, 'native', [read], 'realpath');
  requireFromOverlay();
}

function redirect(owner: object, key: string, redirects: readonly Redirect[], name: string): void {
  whenSealed(owner, key, ({ seal: { files }, args, proceed }) => {
    if (files.isEmpty && redirects.length === 1 && redirects[0] === read) return proceed(args);
    const given = ownWork(() =>
      args.map((arg, index) => {
        const path = redirects[index] && toPath(arg);
        const place = path && !DEVICE.test(path) ? redirects[index]?.(files, path, args) : path;
        return place === path ? arg : place;
      }),
    );
    const [path] = args;

    if (name === 'cp') {
      // Copied links would lead out of the overlay.
      const [options] = typeof given[2] === 'object' ? given.splice(2, 1) : [];
      given.splice(2, 0, { ...(options as object | undefined), dereference: true });
    } else if (name === 'readdir' && given[0] === path) {
      const options = typeof args[1] === 'function' ? undefined : args[1];
      const merge = (found: unknown) => ownWork(() => files.list(toPath(path) ?? '', found as [], options));
      return withResult(merge, given, proceed);
    } else if (name === 'realpath' || name === 'mkdtemp' || name === 'mkdir') {
      const respell = (found: unknown) => (typeof found === 'string' ? files.withRealPaths(found) : found);
      return withResult(respell, given, proceed);
    }
    return proceed(given);
  });
}

/** Changes the result of a call, in whichever of the three forms it comes. */
function withResult(
  change: (result: unknown) => unknown,
  args: unknown[],
  call: (args: unknown[]) => unknown,
) {
  const callback = args.at(-1) as Call | undefined;
  if (typeof callback === 'function') {
    const changing = (error: unknown, result: unknown) =>
      error ? callback(error) : callback(null, change(result));
    return call([...args.slice(0, -1), changing]);
  }
  const result = call(args);
  return result instanceof Promise ? result.then(change) : change(result);
}

/** Nothing for a descriptor, which was redirected when it was opened. A final separator matters to `mkdtemp`. */
function toPath(given: unknown): string | undefined {
  if (given instanceof URL) return fileURLToPath(given);
  if (typeof given !== 'string' && !Buffer.isBuffer(given)) return undefined;
  const text = String(given);
  return text === '' ? undefined : resolve(text) + (/[^\\/]([\\/])$/.exec(text)?.[1] ?? '');
}

/** `require` looks for files past `fs`, and so would miss one that the app has just generated. */
function requireFromOverlay(): void {
  const resolveFilename = commonJsLoader._resolveFilename;
  commonJsLoader._resolveFilename = (request, parent, ...rest) => {
    try {
      return resolveFilename.call(commonJsLoader, request, parent, ...rest);
    } catch (error) {
      const files = currentSeal()?.files;
      const importer = parent?.filename;
      if (!files || files.isEmpty || !importer) throw error;
      const name = isAbsolute(request) ? files.shadowOf(request) : request;
      const shadow = ownWork(() => orElse('', () => createRequire(files.shadowOf(importer)).resolve(name)));
      if (!shadow) throw error;
      return files.withRealPaths(shadow);
    }
  };
}
