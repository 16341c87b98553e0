// For x-scan's own packages, which pin each other's version. Nothing here is promised to anyone else.
export type { Relay, RelayLink } from './approval/relay';
export { invalidInputs } from './errors/invalid-inputs';
export { refuseMisspelled } from './errors/refuse-misspelled';
export { withoutFillerNulls } from './executor/without-filler-nulls';
export { outputSchemaOf } from './export/output-schema-of';
export { SharedSchemas } from './export/shared-schemas';
export { decodeText } from './files/decode-text';
export { parseYaml } from './files/parse-data';
export { readDataFile, type DataFile } from './files/read-data-file';
export type { Job, JobOutcome, JobQueue, JobRunner, JobState } from './jobs/job-queue';
export { resultDropped } from './jobs/result-dropped';
export { callerKey } from './limits/caller-key';
export { CallerShares } from './limits/caller-shares';
export { matchesFilter } from './module/module-filter';
export { fingerprint, shorten } from './module/module-id';
export { concealer, findHeaderSecrets, SENT_SECRETS } from './redaction/fixed-headers';
