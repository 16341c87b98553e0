import { isSchema, toJsonSchema, type Schema } from '@x/core';
import {
  LiveReader,
  type AppFunction,
  type LiveCall,
  type Route,
  type RouteFacts,
  type ScanWarning,
} from '@x/scanner';
import { describedRoute } from './described-route';
import { HONO_SPELLING } from './hono-spelling';
import { definedHandlerOf, membersOf } from './inner-functions';
import { LOCATIONS, targetFacts } from './target-facts';
import { isFunction, packagedSchemaOf, validatorOf, type Validator } from './validator-closure';
import { withBodyType } from './with-body-type';

/** Finds the schemas that routes apply to their requests. Make one for each listing of routes. */
export class InputReader {
  readonly #routes = new LiveReader({ ...HONO_SPELLING, recognize: (value) => this.#recognize(value) });
  readonly #checks = new LiveReader(HONO_SPELLING);
  readonly #recognized = new Map<AppFunction, RouteFacts | undefined>();

  get warnings(): ScanWarning[] {
    return this.#routes.warnings;
  }

  /** @param shared the middleware that runs ahead of the route's own functions */
  read(route: Route, shared: readonly AppFunction[]): RouteFacts[] {
    const calls: LiveCall[] = [
      ...shared.flatMap(membersOf).map((fn) => ({ fn, shared: true })),
      ...route.handlers.flatMap(membersOf).map((fn) => ({ fn })),
    ];
    const bodies = calls.map((call) =>
      'validations' in call.fn ? { ...call, fn: definedHandlerOf(call.fn) ?? call.fn } : call,
    );
    const facts = [
      ...calls.flatMap(({ fn }) => this.#readValidations(fn)),
      ...this.#routes.read(bodies, route),
      // The description nearest to the handler is the most specific.
      ...calls.toReversed().flatMap(({ fn }) => describedRoute(fn)),
    ];
    return withBodyType(facts, route.handlers);
  }

  #recognize(value: object): RouteFacts | undefined {
    if (!isFunction(value)) return undefined;
    // @hono/zod-openapi's check of the media type looks at the body, and takes nothing from it.
    if (value.name === 'mediaTypeGate') return { source: 'validator' };
    if (!this.#recognized.has(value)) {
      const validator = validatorOf(value);
      this.#recognized.set(value, validator && this.#readValidator(validator));
    }
    return this.#recognized.get(value);
  }

  #readValidator(validator: Validator): RouteFacts {
    const { target, check } = validator;
    const location = LOCATIONS.get(target);
    const packaged = packagedSchemaOf(validator);
    if (packaged || !location) return targetFacts(target, packaged);
    const facts = this.#checks.read([{ fn: check, parameters: [{ in: location }, 'c'] }], { passesOn: true });
    const parsed = facts.find(({ source, inputs }) => source === 'validator' && inputs?.[location]);
    return {
      ...targetFacts(target, parsed?.inputs?.[location]),
      warnings: facts.flatMap(({ warnings }) => warnings ?? []),
    };
  }

  /** Hono 5's `defineHandler` takes a schema or a function for each target, and for the response. */
  #readValidations(fn: AppFunction): RouteFacts[] {
    const { validations = {} } = fn as { validations?: Record<string, unknown> };
    return Object.entries(validations).flatMap(([target, given]): RouteFacts[] => {
      if (!isSchema(given)) return isFunction(given) ? [this.#readValidator({ target, check: given })] : [];
      if (target !== 'response') return [targetFacts(target, given as Schema)];
      return [{ source: 'validator', output: toJsonSchema(given as Schema, 'output') }];
    });
  }
}
