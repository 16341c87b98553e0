import type { Command, Option } from 'commander';
import { flagOf } from '../settings/settings';

/** What `x-scan call` was asked for. Only the module's schema can tell what its words mean. */
export interface CallRequest {
  /** An ID, a tool name, or the start of several IDs. */
  name: string;
  /** What follows the name, without the flags in `taken`. */
  words: string[];
  /** What follows `--`, all of which are inputs. */
  inputWords: string[];
  /** The flags after the name that x-scan took for its own. */
  taken: string[];
  help: boolean;
  input?: string;
  yes?: boolean;
  raw?: boolean;
}

/** After the name these go to the module first: they are common names for inputs, and not needed to find it. */
export const YIELDING_FLAGS = [
  '--input',
  '--yes',
  '--raw',
  ...(['tags', 'prefix', 'include', 'exclude'] as const).map(flagOf),
];

/** Parts what follows `call` into the words for commander, and the request. Without a name there is none. */
export function splitCall(args: readonly string[], command: Command): { own: string[]; call?: CallRequest } {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const queue = args.slice(0, end);
  const own: string[] = [];
  let call: CallRequest | undefined;
  let help = false;

  for (let word = queue.shift(); word !== undefined; word = queue.shift()) {
    const [flag = '', inline] = word.split('=');
    const option = command.options.find(({ long, short }) => long === flag || short === flag);
    if (word === '--help' || word === '-h') {
      help = true;
    } else if (!call && !word.startsWith('-')) {
      call = { name: word, words: [], inputWords: args.slice(end + 1), taken: [], help };
    } else if (call && !(option && isOursAfterName(flag, option))) {
      call.words.push(word);
    } else {
      call?.taken.push(flag);
      own.push(word, ...(option?.required && inline === undefined ? queue.splice(0, 1) : []));
    }
  }
  return call ? { own, call: { ...call, help } } : { own: help ? ['--help'] : own };
}

function isOursAfterName(flag: string, { hidden, negate }: Option): boolean {
  return !YIELDING_FLAGS.includes(flag) && (!hidden || negate);
}
