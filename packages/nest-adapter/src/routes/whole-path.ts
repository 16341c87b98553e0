import { VERSIONING, type AppConfig, type Version } from '../app/container';

const EVERY_METHOD = [5, -1];

interface PathPieces {
  /** Those of the module, the controller and the method. */
  paths: readonly string[];
  version: Version | undefined;
  requestMethod: number;
}

/** Joins a route's path as Nest does: global prefix, URI version, module, controller, method. */
export function wholePath(config: AppConfig, { paths, version, requestMethod }: PathPieces): string {
  const own = join(paths);
  const isExcluded = config
    .getGlobalPrefixOptions()
    .exclude?.some(
      (route) =>
        [...EVERY_METHOD, requestMethod].includes(route.requestMethod) && route.pathRegex.test(own || '/'),
    );
  const path = join([isExcluded ? '' : config.getGlobalPrefix(), versionSegment(config, version), own]);
  return path.replace(/\/$/, '') || '/';
}

function versionSegment(config: AppConfig, version: Version | undefined): string {
  const versioning = config.getVersioning();
  if (versioning?.type !== VERSIONING.uri || typeof version !== 'string') return '';
  const { prefix = 'v' } = versioning;
  return prefix === false ? version : prefix + version;
}

function join(pieces: readonly string[]): string {
  // An optional part may bring its own slash, as in `{/:id}`.
  return pieces
    .filter(Boolean)
    .reduce((path, piece) => path.replace(/\/$/, '') + (/^\{?\//.test(piece) ? piece : `/${piece}`), '');
}
