import { isSchema } from '@x/core';
import type { AppFunction, ClassSchemaOptions } from '@x/scanner';
import type { NestModule } from '../app/container';
import { prototypeChain } from '../app/methods-of';

// Pipes keep their options in protected fields, and are known by name, as the app's copy of Nest is not imported.

/** Options that a home-made pipe writes into its call of `validate()`. */
const FLAGS = ['whitelist', 'skipMissingProperties', 'skipUndefinedProperties', 'skipNullProperties'];

/** A pipe, whether the app gave an instance or a class. */
export class Pipe {
  /** Of a class, this is the prototype, so all options are at their defaults. */
  readonly fields: Readonly<Record<string, unknown>>;
  readonly transform: AppFunction | undefined;
  readonly #names: string[];
  readonly #code: string;

  constructor(given: unknown) {
    this.fields = Object(typeof given === 'function' ? given.prototype : given) as Record<string, unknown>;
    const holders = prototypeChain(this.fields);
    const { transform } = this.fields;
    this.transform = typeof transform === 'function' ? (transform as AppFunction) : undefined;
    // A bundler may have made `ParseIntPipe` into `_ParseIntPipe` or `ParseIntPipe2`.
    this.#names = holders.map(({ constructor }) => constructor.name.replace(/^_|[$\d]+$/g, ''));
    this.#code = this.transform ? Function.prototype.toString.call(this.transform) : '';
  }

  /** A pipe that is named by its class, as the instance that Nest made of it. */
  static within(module: NestModule, given: unknown): Pipe {
    return new Pipe(module.injectables.get(given)?.instance ?? given);
  }

  is(name: string): boolean {
    return this.#names.includes(name);
  }

  mentions(word: string): boolean {
    return new RegExp(`\\b${word}\\b`).test(this.#code);
  }

  /** The options with which it runs class-validator on an argument's class, if it does. */
  get classOptions(): ClassSchemaOptions | undefined {
    const isHomeMade = this.mentions('metatype') && this.mentions('validate(Sync|OrReject)?');
    const isNests = this.is('ValidationPipe') && 'toValidate' in this.fields;
    if (!isNests && !(isHomeMade && this.mentions('plainTo(Class|Instance)'))) return undefined;
    const { validatorOptions, transformOptions } = this.fields as Record<
      string,
      ClassSchemaOptions | undefined
    >;
    const spelledOut = FLAGS.filter((flag) => this.mentions(`${flag}: ?true`)).map(
      (flag) => [flag, true] as const,
    );
    return {
      ...Object.fromEntries(spelledOut),
      ...validatorOptions,
      excludeExtraneousValues: transformOptions?.excludeExtraneousValues,
      enableImplicitConversion:
        transformOptions?.enableImplicitConversion ?? this.mentions('enableImplicitConversion: ?true'),
    };
  }

  /** Whether it applies the schema that an argument's class holds, as the pipe of nestjs-zod does. */
  get appliesDtoSchema(): boolean {
    return this.mentions('metatype') && this.mentions('(zodS|s)chema') && !this.schemas.size;
  }

  /** The schemas that it was made with, by the name of the field or option that holds each. */
  get schemas(): Map<string, object> {
    const held = Object.entries(this.fields).flatMap(([name, value]): [string, unknown][] =>
      isPlainObject(value) && !isSchema(value)
        ? Object.entries(value)
        : [[name, schemaOfDto(value) ?? value]],
    );
    return new Map(held.filter((entry): entry is [string, object] => isSchema(entry[1])));
  }
}

function schemaOfDto(value: unknown): unknown {
  return typeof value === 'function' && !isSchema(value) ? Reflect.get(value, 'schema') : undefined;
}

function isPlainObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null && prototypeChain(value).length === 1;
}
