// For the command line, which pins this version. Nothing here is promised to anyone else.
export { functionReader, type FunctionFacts, type FunctionReader } from './functions/function-reader';
export { cachingSourceReader, type Remember } from './source-reader';
export { readApp } from './app/lazy-read-app';
export type { ReadAppOptions, SourceApp } from './app/read-app';
export type { SourceRoute } from './frameworks/framework';
