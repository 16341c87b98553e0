import { ModuleError } from '@x/core';
import { jsonTextReply, type Reply } from '../http/exchange';
import { statusOf } from '../rest/status-of';
import { toolEntry } from '../rest/tool-entry';
import { answerJsonRpc, isParams } from './answer-json-rpc';
import { outcomeOf, type CallMethod, type Methods, type Outcome, type Params } from './methods';
import { outcomeJson } from './outcome-json';

const SHAPES =
  'Send { "command": "help", "params": { … } }, { "params": { "command": "help", … } } or JSON-RPC.';

/** Answers `/cmd`: JSON-RPC, or a command in one of two shorter shapes. */
export async function answerCommand(body: unknown, methods: Methods): Promise<Reply> {
  const call: CallMethod = async (method, params) =>
    method === 'help' && !methods.find(method) ? help(params, methods) : methods.call(method, params);
  if (!isParams(body) || Array.isArray(body) || 'method' in body) return answerJsonRpc(body, methods, call);

  const command = readCommand(body);
  const outcome = 'error' in command ? command : await call(command.name, command.params);
  const { jsonrpc, id } = body;
  return jsonTextReply(
    'error' in outcome ? statusOf(outcome.error) : 200,
    outcomeJson({ jsonrpc, id }, outcome),
  );
}

function readCommand(
  body: Record<string, unknown>,
): { name: string; params: Params } | { error: ModuleError } {
  const { jsonrpc, id, command, params = {}, ...others } = body;
  // Arguments that were put beside `params` would otherwise be dropped, and the tool run without them.
  const [stray] = Object.keys(others);
  if (stray !== undefined)
    return invalid(`${JSON.stringify(stray.slice(0, 80))} is not a key of a command. ${SHAPES}`);
  if (!isParams(params)) return invalid('"params" must be an object or an array.');
  if (typeof command === 'string') return { name: command, params };

  const { command: name, ...inputs } = params as Record<string, unknown>;
  if (command === undefined && typeof name === 'string') return { name, params: inputs };
  return invalid(`No command is named. ${SHAPES}`);
}

/** Its one parameter may go by any name, since `command` is taken in one of the shapes. */
function help(params: Params, methods: Methods): Outcome {
  const [name, ...more] = Object.values(params);
  if (name === undefined) return outcomeOf({ tools: methods.modules.map(toolEntry) });
  if (typeof name !== 'string' || more.length)
    return invalid('help takes one module ID, as in { "name": "math.add" }.');
  const module = methods.find(name);
  if (module) return outcomeOf(toolEntry(module));
  return { error: new ModuleError('MODULE_NOT_FOUND', 'No tool of this name is offered to you.') };
}

function invalid(message: string): { error: ModuleError } {
  return { error: new ModuleError('GENERAL_INVALID_INPUT', message) };
}
