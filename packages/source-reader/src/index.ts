export { sourceReader, type SourceReaderOptions } from './source-reader';
