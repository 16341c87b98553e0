import { matchesFilter, ModuleError, type Module } from '@x/core';
import type { CallRequest } from '../arguments/split-call';
import { UsageError } from '../cli-error';
import { gatherModules, type Gathered } from '../gather/gather-modules';
import { logWarning } from '../gather/log-warning';
import { buildInputs } from '../shell/build-inputs';
import { Person } from '../shell/person';
import { readCallWords } from '../shell/read-call-words';
import { readInputJson } from '../shell/read-input-json';
import { renderHelp } from '../shell/render-help';
import { renderList } from '../shell/render-list';
import { renderRawResult, renderResult } from '../shell/render-result';
import { didYouMean } from '../text/did-you-mean';
import { printable, printableJson, printableLine } from '../text/printable';
import type { AppCommand, CommandContext } from './app-command';

/** Errors that the person mends by typing the command differently. */
const USAGE_CODES = ['SCHEMA_VALIDATION_ERROR', 'GENERAL_INVALID_INPUT'];

export const callCommand: AppCommand = {
  // Help calls nothing, so it does without the app's services.
  purpose: ({ call }) => (call?.help ? 'scan' : 'run'),
  async run(context) {
    const { call, launcher, terminal } = context;
    if (!call) throw new TypeError('The job names no module.');
    const person = new Person((text) => launcher.prompt(text));
    const gathered = await gatherModules(context, {
      approvalHandler: person.approve,
      // Remarks on other routes are the business of a scan.
      onWarning: (warning) => void (warning.route ?? logWarning(context.logger, warning)),
    });

    const found = find(call.name, gathered);
    if (Array.isArray(found) && !call.help) {
      const list = renderList(found, { ...terminal, color: false }).trimEnd();
      throw new UsageError(`${call.name} is the start of these IDs. Name one of them:\n${list}`);
    }
    if (!Array.isArray(found) && !call.help) return run(found, { ...context, ...gathered, call, person });
    launcher.output.write(Array.isArray(found) ? renderList(found, terminal) : renderHelp(found));
    return 0;
  },
};

/** The module of that name, or else those whose IDs start with it. */
function find(name: string, { executor, filter, modules }: Gathered): Module | Module[] {
  const module = executor.registry.get(name);
  if (module && matchesFilter(module, filter)) return module;
  const group = modules.filter((each) => matchesFilter(each, { prefix: name }));
  if (group.length) return group.sort((a, b) => (a.id < b.id ? -1 : 1));
  const advice =
    didYouMean(
      name,
      modules.map(({ id }) => id),
    ) || ' x-scan list shows those that there are.';
  throw new UsageError(`There is no module ${name}.${advice}`);
}

async function run(
  module: Module,
  context: CommandContext & Gathered & { call: CallRequest; person: Person },
): Promise<number> {
  const { call, person, executor, filter, folder, launcher, logger, settings } = context;
  const words = readCallWords(call, module);
  const readStdin = () => launcher.readStdin();
  const base = words.input === undefined ? {} : await readInputJson(words.input, { folder, readStdin });
  const inputs = buildInputs(base, words, folder);
  for (const message of words.warnings) logWarning(logger, { message });
  person.approvesAll = words.yes ?? false;

  const stop = new AbortController();
  void context.stopRequested.then(() => stop.abort());
  launcher.tell({ phase: 'calling', limitMs: module.timeoutMs ?? settings.timeout * 1000 });
  try {
    const result = await executor.invoke(module.id, inputs, {
      filter,
      signal: stop.signal,
      elicit: person.elicit,
      reportProgress({ progress, total, message = '' }) {
        logger.info({}, printableLine(`Progress ${progress}${total ? ` of ${total}` : ''} ${message}`));
      },
    });
    const [note] = result.output === undefined && result.http ? result.content : [];
    if (note?.type === 'text') logger.info({}, printableLine(note.text));
    if (result.incomplete) logWarning(logger, { message: result.incomplete });
    launcher.output.write(words.raw ? renderRawResult(result) : renderResult(result));
    return 0;
  } catch (error) {
    if (!(error instanceof ModuleError)) throw error;
    if (settings.json) launcher.output.write(printableJson(error));
    process.stderr.write(printable(`x-scan: ${error.message} [${error.code}]\n`));
    return USAGE_CODES.includes(error.code) ? 2 : 1;
  }
}
