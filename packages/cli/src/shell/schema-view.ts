import type { JsonSchema, JsonType } from '@x/core';
import { isMapping } from '../config/read-data';

/** A schema as far as a flag needs it, seen through references and unions. */
export class SchemaView {
  readonly #branches: readonly JsonSchema[];

  constructor(
    private readonly root: JsonSchema,
    starts: readonly unknown[] = [root],
  ) {
    // A set also iterates over what is added meanwhile, and ends a circle of references.
    const found = new Set<JsonSchema>(starts.filter(isMapping));
    for (const { $ref, allOf = [], anyOf = [], oneOf = [] } of found) {
      const inner = [$ref && targetOf($ref, root), ...allOf, ...anyOf, ...oneOf];
      for (const branch of inner) if (isMapping(branch)) found.add(branch);
    }
    this.#branches = [...found];
  }

  /** Empty where the schema does not say. */
  get types(): JsonType[] {
    const types = this.#branches.flatMap((branch): readonly JsonType[] => {
      if (branch.type) return [branch.type].flat();
      return branch.properties ? ['object'] : (choicesOf(branch)?.map(typeOf) ?? []);
    });
    return [...new Set(types)];
  }

  /** The only values that fit, apart from null. */
  get choices(): unknown[] | undefined {
    const typed = this.#branches.filter(
      (branch) => branch.type !== 'null' && (branch.type ?? choicesOf(branch)),
    );
    const lists = typed.map(choicesOf);
    if (!lists.length || lists.includes(undefined)) return undefined;
    return [...new Set(lists.flat())].filter((choice) => choice !== null);
  }

  get names(): string[] {
    return [...new Set(this.#branches.flatMap(({ properties = {} }) => Object.keys(properties)))];
  }

  /** Whether it says that it takes names beside its own. */
  get isOpen(): boolean {
    return this.#branches.some((branch) => Boolean(branch.additionalProperties ?? branch.patternProperties));
  }

  get isFile(): boolean {
    const { names } = this;
    return names.includes('base64') && names.every((name) => /^(base64|filename|contentType)$/.test(name));
  }

  get isSwitch(): boolean {
    return this.types.filter((type) => type !== 'null').join() === 'boolean';
  }

  /** Whether a list fits, and nothing else that a flag could spell. */
  get isList(): boolean {
    return this.types.filter((type) => type !== 'null').join() === 'array';
  }

  item(index = 0): SchemaView {
    return this.#inner(({ prefixItems, items }) => prefixItems?.[index] ?? items);
  }

  property(name: string): SchemaView {
    if (!this.names.includes(name)) return this.#inner(({ additionalProperties }) => additionalProperties);
    return this.#inner(({ properties = {} }) => Object.hasOwn(properties, name) && properties[name]);
  }

  requires(name: string): boolean {
    const objects = this.#branches.filter(({ properties }) => properties);
    return objects.length > 0 && objects.every(({ required }) => required?.includes(name));
  }

  keyword(name: string): unknown {
    return this.#branches.find((branch) => branch[name] !== undefined)?.[name];
  }

  #inner(pick: (branch: JsonSchema) => unknown): SchemaView {
    return new SchemaView(this.root, this.#branches.map(pick));
  }
}

function choicesOf(schema: JsonSchema): readonly unknown[] | undefined {
  return 'const' in schema ? [schema.const] : schema.enum;
}

function typeOf(value: unknown): JsonType {
  if (value === null) return 'null';
  return Array.isArray(value) ? 'array' : (typeof value as JsonType);
}

function targetOf(ref: string, root: JsonSchema): unknown {
  const keys = ref.split('/').slice(1);
  return keys
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'))
    .reduce<unknown>((schema, key) => (isMapping(schema) ? schema[key] : undefined), root);
}
