export interface RedactionOptions {
  /** More names of fields whose values are kept out of every record. */
  redactKeys?: readonly string[];
  /** Texts that are kept out of every record, such as a key that the app may echo. */
  redactValues?: readonly string[];
}
