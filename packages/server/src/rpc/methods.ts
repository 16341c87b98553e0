import { ModuleError, toolNameOf, type Inputs, type Module } from '@x/core';
import type { Incoming } from '../http/exchange';
import { callerOf } from '../mcp/caller';
import type { Service } from '../mcp/service';
import { outputJson } from '../rest/output-json';
import { parameterOrder } from '../tools/parameter-order';
import { toJsonValue } from '../tools/to-json-value';
import { openRpcDocument } from './open-rpc-document';

export type Params = Inputs | unknown[];

/** How a call ended. A result is JSON text. */
export type Outcome = { json: string; incomplete?: string } | { error: ModuleError };

export type CallMethod = (method: string, params: Params) => Promise<Outcome>;

/** The methods that the sender of one HTTP request can call. */
export class Methods {
  constructor(
    readonly service: Service,
    private readonly incoming: Incoming,
  ) {}

  /** The modules that the caller is offered. */
  get modules(): readonly Module[] {
    return this.service.toolbox.modules(callerOf(this.incoming));
  }

  find(name: string): Module | undefined {
    return this.modules.find(({ id }) => id === name || toolNameOf(id) === name);
  }

  readonly call: CallMethod = async (method, params) => {
    const { toolbox } = this.service;
    if (method === 'rpc.discover') return outcomeOf(openRpcDocument(this.service, this.modules));
    const caller = callerOf(this.incoming);
    // The calls of a batch run side by side, so each has its own scratch space and its own listeners.
    const context = {
      ...caller,
      data: { ...caller.data },
      signal: AbortSignal.any([this.incoming.departure.signal]),
    };
    try {
      const result = await toolbox.invoke(method, this.#named(method, params), context);
      return { json: outputJson(result), incomplete: result.incomplete };
    } catch (error) {
      return { error: error instanceof ModuleError ? error : toolbox.unsendable(method, error) };
    }
  };

  #named(method: string, params: Params): Inputs {
    if (!Array.isArray(params)) return params;
    if (!params.length) return {};
    const module = this.find(method);
    // The executor refuses a list, after its access rules. So nothing is told of a hidden tool's parameters.
    if (!module) return params as unknown as Inputs;
    const names = parameterOrder(module);
    if (params.length <= names.length) {
      return Object.fromEntries(names.slice(0, params.length).map((name, index) => [name, params[index]]));
    }
    const message = `Too many positional parameters: ${module.id} takes [${names.join(', ')}].`;
    throw new ModuleError('GENERAL_INVALID_INPUT', message);
  }
}

export function outcomeOf(value: object): Outcome {
  return { json: JSON.stringify(toJsonValue(value)) };
}
