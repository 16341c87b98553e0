// For the command line and the source reader, which pin this version. Nothing here is promised to anyone else.
export { loadBindings } from './bindings/load-bindings';
export { matchBindings, type BindingMatch } from './bindings/match-bindings';
export { readBindingFiles, type BindingFile } from './bindings/read/read-binding-files';
export { bindingsIn } from './bindings/read/read-entries';
export { toBinding } from './bindings/to-binding';
export { isChosenHeader } from './headers/is-chosen-header';
export type { Document } from './openapi/document';
export { readEnforcedDocument } from './openapi/enforced-documents';
export { isDocument } from './openapi/is-document';
export { serverPath } from './openapi/list-operations';
export { openApiReader } from './openapi/open-api-reader';
export { describedAdapter } from './remote/described-adapter';
export { fixedAdapter } from './remote/fixed-adapter';
export { remoteAdapter } from './remote/remote-adapter';
export { describeClass, type ClassMetadata } from './classes/class-to-json-schema';
export type { Rule } from './classes/rules-of';
export { correctColumns } from './closures/location-of';
export { modelOf } from './live/schemas/model-of';
