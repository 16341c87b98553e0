// For the command line, which pins this version. Nothing here is promised to anyone else.
export { AppLoadError } from './app-load-error';
export { digestCode } from './cache/digest';
export { DiskCache } from './cache/disk-cache';
export { nearestPackage } from './compile/nearest-package';
export { forgetResolutions, resolveSource } from './compile/resolve-source';
export { isTypeScript } from './compile/source-kind';
export { positionInProject } from './contain/position-in-project';
export type { Candidate } from './discover/candidates-of';
export { resolveFile } from './discover/resolve-source';
export { searchFolder } from './discover/search-folder';
export { isFile, isFolder, readFolder } from './files';
export { FRAMEWORKS, titleOf, type Framework } from './frameworks';
export { forgetSources } from './hooks/forget-sources';
export { importSource } from './hooks/import-source';
export { loadApp, type LoadedApp, type LoadOptions } from './load-app';
export { ownWork } from './own-work';
