import { ModuleError, type Inputs, type Module, type ModuleResult, type Progress } from '@x/core';
import { UsageError } from '../cli-error';
import { gatherModules, type Gathered } from '../gather/gather-modules';
import { logWarning } from '../gather/log-warning';
import { buildInputs } from '../shell/build-inputs';
import { findModule } from '../shell/find-module';
import { Person } from '../shell/person';
import { readCallWords, type CallWords } from '../shell/read-call-words';
import { readInputJson } from '../shell/read-input-json';
import { renderHelp } from '../shell/render-help';
import { renderList } from '../shell/render-list';
import { renderRawResult, renderResult } from '../shell/render-result';
import { printable, printableJson, printableLine } from '../text/printable';
import type { AppCommand, CommandContext } from './app-command';

/** Errors that the person mends by typing the command differently. */
const USAGE_CODES = ['SCHEMA_VALIDATION_ERROR', 'GENERAL_INVALID_INPUT'];

export const callCommand: AppCommand = {
  // Help calls nothing, so it does without the app's services.
  purpose: ({ call }) => (call?.help ? 'scan' : 'run'),
  async run(context) {
    const { call, apps, describedApps, settings, launcher, logger, terminal } = context;
    if (!call) throw new TypeError('The job names no module.');
    const person = new Person((text) => launcher.prompt(text));
    const gathered = await gatherModules(context, {
      acl: settings.acl,
      approvalHandler: person.approve,
      foreground: true,
      onWarning(warning) {
        // Remarks on single routes are the business of a scan.
        if (!warning.route) logWarning(logger, warning);
      },
    });

    const found = findModule(call, gathered, [
      settings,
      ...[...apps, ...describedApps].map((app) => app.settings),
    ]);
    if (call.help) {
      launcher.output.write(Array.isArray(found) ? renderList(found, terminal) : renderHelp(found));
      return 0;
    }
    if (Array.isArray(found)) {
      const list = renderList(found, terminal).trimEnd();
      throw new UsageError(`${call.name} is the start of these IDs. Name one of them:\n${list}`);
    }

    const words = readCallWords(call, found);
    const inputs = await inputsOf(words, context);
    person.approvesAll = words.yes ?? false;
    return invoke(found, inputs, { ...context, ...gathered, person }).then(
      (result) => reportResult(result, words, context),
      (error: unknown) => reportError(error, missingInputs(found, inputs), context),
    );
  },
};

async function inputsOf(words: CallWords, { folder, launcher, logger }: CommandContext): Promise<Inputs> {
  const readStdin = () => launcher.readStdin();
  const base = words.input === undefined ? {} : await readInputJson(words.input, { folder, readStdin });
  for (const message of words.warnings) logWarning(logger, { message });
  return buildInputs(base, words, folder);
}

function invoke(
  { id, timeoutMs }: Module,
  inputs: Inputs,
  context: CommandContext & Gathered & { person: Person },
): Promise<ModuleResult> {
  const { executor, filter, person, launcher, logger, settings, stopRequested } = context;
  const stop = new AbortController();
  void stopRequested.then(() => stop.abort());
  const reportProgress = ({ progress, total, message = '' }: Progress): void =>
    logger.info({}, printableLine(`Progress ${progress}${total ? ` of ${total}` : ''} ${message}`));
  launcher.tell({ phase: 'calling', limitMs: timeoutMs ?? settings.timeout * 1000 });
  const options = { filter, signal: stop.signal, elicit: person.elicit, reportProgress, wantsChunks: false };
  return executor.invoke(id, inputs, options);
}

function reportResult(
  result: ModuleResult,
  { raw }: CallWords,
  { launcher, logger }: CommandContext,
): number {
  const [note] = result.output === undefined && result.http ? result.content : [];
  if (note?.type === 'text') logger.info({}, printableLine(note.text));
  if (result.incomplete) logWarning(logger, { message: result.incomplete });
  launcher.output.write(raw ? renderRawResult(result) : renderResult(result));
  return 0;
}

/** The app judges a route's inputs, and its refusal may not say what it lacks. */
function missingInputs({ inputSchema, judgesOwnInputs }: Module, inputs: Inputs): string[] {
  return judgesOwnInputs ? (inputSchema.required ?? []).filter((key) => inputs[key] === undefined) : [];
}

function reportError(error: unknown, missing: string[], { settings, launcher }: CommandContext): number {
  if (!(error instanceof ModuleError)) throw error;
  if (settings.json) launcher.output.write(printableJson(error));
  process.stderr.write(printable(`x-scan: ${error.message} [${error.code}]\n`));
  if (missing.length && error.details?.http_status)
    process.stderr.write(
      printable(`Required, but not given: ${missing.join(', ')}. Add --help for the inputs.\n`),
    );
  return USAGE_CODES.includes(error.code) ? 2 : 1;
}
