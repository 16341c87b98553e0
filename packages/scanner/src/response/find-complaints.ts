/** One thing that an app's error body says is wrong, in the app's own names. */
export interface Complaint {
  path: string[];
  message: string;
  keyword?: string | undefined;
  /** The part of the request, where the body names it. */
  location?: string | undefined;
  /** The path was read from loose text, and counts only if it names an input. */
  guessed?: boolean;
}

type Fields = Record<string, unknown>;

const MAX_DEPTH = 12;
const PATH_KEYS = ['path', 'instancePath', 'pointer', 'field', 'param', 'parameter', 'property', 'loc'];
const MESSAGE_KEYS = ['message', 'msg', 'detail', 'reason'];
/** Keys under which the keys of an object are the names of fields. */
const BY_FIELD = /^(errors?|field_?errors|fields|details|properties|validation_?errors|messages?)$/i;
const SENTENCE =
  /^"([^"]+)" |^property (\S+) should not exist|^(?:each value in )?(?:nested property )?(\S+?)(?::| must| should| is| has| cannot) /;
/** Sentences of Joi and class-validator, which start with a field even where the scan did not find it. */
const VALIDATOR_WORDING =
  /^"[^"]+" (is|must) | should not (exist|be empty)$|^[a-z][\w.]* must (be (an? \w+|one of|longer|shorter)|not be (less|greater))/;

/** Reads the error bodies of zod, valibot, Joi, celebrate, class-validator, express-validator, ajv and RFC 9457. */
export function findComplaints(body: unknown, url: string): Complaint[] {
  function visit(value: unknown, path: string[], key: string, depth: number): Complaint[] {
    if (depth > MAX_DEPTH) return [];
    if (Array.isArray(value)) return value.flatMap((item) => visit(item, path, key, depth + 1));
    if (typeof value === 'string') {
      // zod 4 keeps its issues as JSON in the error's message.
      const issues = parseList(value);
      if (issues) return visit(issues, path, key, depth + 1);
      return path.length ? [{ path, message: value, guessed: true }] : fromSentence(value);
    }
    if (!isFields(value)) return [];
    if (typeof value.property === 'string' && (value.constraints ?? value.children)) {
      const own = [...path, value.property];
      return [...fromConstraints(value.constraints, own), ...visit(value.children, own, '', depth + 1)];
    }
    const issue = fromIssue(value, key, url);
    if (issue) return issue;
    return Object.entries(value).flatMap(([name, inner]) => {
      // These echo what was sent.
      if (/^(_original|target|data|input|value|stack)$/.test(name) && !holdsErrors(inner)) return [];
      const isField = (BY_FIELD.test(key) || isFormatted(inner)) && !isWrapper(name);
      return visit(inner, isField ? [...path, ...segmentsOf(name)] : path, name, depth + 1);
    });
  }
  return visit(body, [], '', 0);
}

function fromIssue(issue: Fields, key: string, url: string): Complaint[] | undefined {
  const message = firstText(issue, MESSAGE_KEYS);
  if (!message) return undefined;
  const location = firstText(issue, ['location', 'in', 'source']);
  const keyword = firstText(issue, ['keyword', 'code', 'kind', 'type']);
  // celebrate joins the messages of all the keys of one part.
  if (Array.isArray(issue.keys) && location) {
    const sentences = message.split(/\. (?=")/);
    return issue.keys.map((name, index) => ({
      path: segmentsOf(name),
      message:
        sentences.length === (issue.keys as unknown[]).length ? (sentences[index] ?? message) : message,
      location,
    }));
  }
  const names = /^invalid[-_]?params$/i.test(key) ? ['name'] : PATH_KEYS;
  const place = names
    .map((name) => issue[name])
    .find((each) => typeof each === 'string' || Array.isArray(each));
  // Many error envelopes give the request's URL as `path`.
  if (place === undefined || place === url || place === url.split('?')[0]) return undefined;
  const missing = isFields(issue.params) ? segmentsOf(issue.params.missingProperty) : [];
  return [{ path: [...segmentsOf(place), ...missing], message, keyword, location }];
}

function fromConstraints(constraints: unknown, path: string[]): Complaint[] {
  return Object.entries(isFields(constraints) ? constraints : {}).flatMap(([keyword, message]) =>
    typeof message === 'string' ? [{ path, message, keyword }] : [],
  );
}

function fromSentence(text: string): Complaint[] {
  return text.split(/[.,] (?="[^"]+" (?:is|must) )/).flatMap((message) => {
    const name = SENTENCE.exec(message)?.slice(1).find(Boolean);
    return name ? [{ path: segmentsOf(name), message, guessed: !VALIDATOR_WORDING.test(message) }] : [];
  });
}

/** A path as a list, as a JSON Pointer, or as in `items[0].name`. */
function segmentsOf(place: unknown): string[] {
  if (Array.isArray(place)) return place.map((step: unknown) => String(isFields(step) ? step.key : step));
  if (typeof place !== 'string') return [];
  if (!/^(#?|body|querystring|params|headers)\//.test(place)) return place.match(/[^.[\]]+/g) ?? [];
  const steps = place.replace(/^#?\//, '').split('/');
  return steps.map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
}

function parseList(text: string): unknown {
  try {
    return /^\[\s*\{/.test(text) ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

function firstText(fields: Fields, keys: readonly string[]): string | undefined {
  return keys.map((key) => fields[key]).find((value) => typeof value === 'string');
}

const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const isWrapper = (name: string): boolean =>
  BY_FIELD.test(name) || /^(_errors|formErrors|issues)$/.test(name);

/** As zod's `format()` gives. */
const isFormatted = (value: unknown): boolean => isFields(value) && '_errors' in value;

const holdsErrors = (value: unknown): boolean => isFields(value) && Object.keys(value).some(isWrapper);
