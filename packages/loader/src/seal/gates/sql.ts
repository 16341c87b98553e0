export interface Statement {
  text: string;
  /** The text in capitals, with single spaces, and without comments or what stands in quotes. */
  words: string;
}

const COMMENT = String.raw`--[^\n]*|/\*[^]*?\*/`;
const ESCAPING = (quote: string) => String.raw`${quote}(?:[^${quote}\\]|\\[^])*${quote}`;

/** What hides a semicolon or a keyword. MySQL runs what stands in a comment that begins with `!`. */
const OPAQUE = {
  standard: new RegExp(
    String.raw`${COMMENT}|(?<![\w$])[eE]${ESCAPING("'")}|'[^']*'|"[^"]*"|(?<![\w$])(\$(?:[a-zA-Z_]\w*)?\$)[^]*?\1`,
    'g',
  ),
  mysql: new RegExp(
    String.raw`(?:--\s|#)[^\n]*|/\*(?!M?!)[^]*?\*/|${ESCAPING("'")}|${ESCAPING('"')}|` + '`[^`]*`',
    'g',
  ),
};

const READS = /^[( ]*(SELECT|WITH|VALUES|TABLE|SHOW|EXPLAIN|DESC|DESCRIBE|DECLARE|FETCH|MOVE|CLOSE)\b/;
const WRITES_WITHIN = /\b(INSERT|UPDATE|DELETE|MERGE|INTO|NEXTVAL|SETVAL)\b/;
const STEERS_SESSION =
  /^((BEGIN|START TRANSACTION|COMMIT|END|ROLLBACK|ABORT|SAVEPOINT|RELEASE|SET|USE|DEALLOCATE|UNLISTEN)\b|$)/;
/** Reaches past the session, though it begins like a read or a setting. */
const REACHES_OUT =
  /\b(PREPARED|(OUT|DUMP)FILE|PG_(NOTIFY|\w+_BACKEND|RELOAD_CONF|SWITCH_WAL|PROMOTE|\w*REPLICATION\w*\(|STAT_RESET\w*|LOGICAL_\w+)|DBLINK\w*|LO_(EXPORT|IMPORT|UNLINK|CREATE?|PUT|FROM_BYTEA))|^SET (?=.*\b(GLOBAL|PERSIST\w*|PASSWORD|DEFAULT ROLE|STATEMENT)\b)|^BEGIN NOT ATOMIC/;
const LIFTS_READ_ONLY = /\bread\s+write\b|(transaction|tx)_read_only/i;

export function splitStatements(sql: string, dialect: keyof typeof OPAQUE): Statement[] {
  const blanked = sql.replace(OPAQUE[dialect], (hidden) => ' '.repeat(hidden.length));
  let start = 0;
  return blanked.split(';').map((part) => {
    const text = sql.slice(start, start + part.length);
    start += part.length + 1;
    return { text, words: part.trim().replace(/\s+/g, ' ').toUpperCase() };
  });
}

/**
 * Whether a statement may go to a session that is read-only. The server refuses what only it can see, such as a
 * function that writes. This keeps back the rest: plain writes, whose refusal would end a transaction, what a
 * read-only session allows, such as NOTIFY, and whatever would make the session writable again.
 */
export function mayPass({ text, words }: Statement): boolean {
  if (REACHES_OUT.test(words)) return false;
  const setsSomething = STEERS_SESSION.test(words) || words.includes('SET_CONFIG');
  if (setsSomething && LIFTS_READ_ONLY.test(text)) return false;
  return (READS.test(words) && !WRITES_WITHIN.test(words)) || STEERS_SESSION.test(words);
}

/** A client that expects rows of a write is better told that it failed than left with none. */
export const expectsRows = ({ words }: Statement): boolean =>
  READS.test(words) || /\bRETURNING\b|^COPY\b/.test(words);
