import { refuseArgument } from './refuse-argument';
import { isContainer } from './spellings';

const KIB = 1024;

/** Four times what Node takes for all of a request's head, and eight times nginx's limit for its first line. */
const MAX_URL_LENGTH = 64 * KIB;
/** Parsers of forms take 1,000 fields by default. */
const MAX_FORM_NAMES_LENGTH = 256 * KIB;

const TOO_LONG = `makes the URL longer than the limit of ${MAX_URL_LENGTH / KIB} KiB. Send less in each call`;
const TOO_MANY = `makes the names of the form's fields longer than the limit of ${MAX_FORM_NAMES_LENGTH / KIB} KiB`;

/**
 * Counts the arguments of one call as `name[key]=value&`, and refuses them at the limit. Spelling a list for
 * the app's parser costs hundreds of times its size, so this comes first.
 */
export class SizeLimit {
  #url = MAX_URL_LENGTH;
  #form = MAX_FORM_NAMES_LENGTH;

  addToUrl(key: string, value: unknown): void {
    this.#url = spend(this.#url, key.length, value, true);
    if (this.#url < 0) throw refuseArgument(key.slice(0, 100), 'maxLength', TOO_LONG);
  }

  /** A long text costs little, so only names count. */
  addToForm(key: string, value: unknown): void {
    this.#form = spend(this.#form, key.length, value, false);
    if (this.#form < 0) throw refuseArgument(key.slice(0, 100), 'maxItems', TOO_MANY);
  }
}

/** What is left of `room`. It stops as soon as nothing is. */
function spend(room: number, nameLength: number, value: unknown, countsText: boolean): number {
  if (!isContainer(value)) return room - nameLength - 2 - (countsText ? String(value).length : 0);
  let left = room - 1;
  const keys = Array.isArray(value) ? value.keys() : Object.keys(value);
  for (const key of keys) {
    if (left < 0) break;
    left = spend(left, nameLength + (typeof key === 'string' ? key.length + 2 : 0), value[key], countsText);
  }
  return left;
}
