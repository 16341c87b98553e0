export { functionReader, type FunctionFacts, type FunctionReader } from './functions/function-reader';
export { sourceReader, type SourceReaderOptions } from './source-reader';
