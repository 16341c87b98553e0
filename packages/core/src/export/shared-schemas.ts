import type { JsonSchema } from '../schema/json-schema';
import { definitionName } from '../schema/json/definitions';
import { allSchemasIn, mapSubschemas } from '../schema/json/subschemas';
import { toJsonSchema } from '../schema/to-json-schema';
import type { Side } from '../schema/schema';

type Definitions = Readonly<Record<string, JsonSchema>>;

/**
 * Gathers the `$defs` of many schemas under `#/components/schemas` of one document. Equal definitions are
 * kept once, and unequal ones of one name are numbered.
 *
 * @example
 * const shared = new SharedSchemas();
 * const schema = shared.adopt(module.inputSchema, 'input');
 * const components = { schemas: shared.definitions };
 */
export class SharedSchemas {
  readonly #definitions = new Map<string, JsonSchema>();
  readonly #namesByContent = new Map<string, string>();

  /** `translate` is given each schema, at any depth, for a document that is not in JSON Schema 2020-12. */
  constructor(private readonly translate = (schema: JsonSchema): JsonSchema => schema) {}

  /** By names of letters, digits and underscores. */
  get definitions(): Record<string, JsonSchema> {
    return Object.fromEntries(this.#definitions);
  }

  /** Gives a copy of the schema without its `$defs`, whose references point at the shared ones. */
  adopt(schema: JsonSchema, side: Side): JsonSchema {
    const { $defs = {}, ...root } = toJsonSchema(schema, side);
    return this.#moved(root, $defs);
  }

  #moved({ $schema, $id, ...schema }: JsonSchema, $defs: Definitions): JsonSchema {
    const copy = mapSubschemas(schema, (inner) => this.#moved(inner, $defs));
    if (copy.$ref) copy.$ref = `#/components/schemas/${this.#share(definitionName(copy.$ref), $defs)}`;
    return this.translate(copy);
  }

  #share(name: string, $defs: Definitions): string {
    const content = JSON.stringify(reachableFrom(name, $defs));
    const known = this.#namesByContent.get(content);
    if (known) return known;

    const stem = name.replace(/\W/g, '_');
    let free = stem;
    for (let count = 2; this.#definitions.has(free); count++) free = `${stem}${count}`;
    // The name is taken first, since the definition may refer to itself.
    this.#namesByContent.set(content, free);
    this.#definitions.set(free, {}).set(free, this.#moved($defs[name] ?? {}, $defs));
    return free;
  }
}

/** Two definitions are equal only if all that they refer to is. */
function reachableFrom(name: string, $defs: Definitions): [string, JsonSchema][] {
  // A map also iterates over what is added meanwhile.
  const reached = new Map([[name, $defs[name] ?? {}]]);
  for (const definition of reached.values()) {
    for (const { $ref } of allSchemasIn(definition)) {
      if ($ref) reached.set(definitionName($ref), $defs[definitionName($ref)] ?? {});
    }
  }
  return [...reached];
}
