import type { JsonSchema } from '../json-schema';
import { allSchemasIn } from './subschemas';

const PREFIX = '#/$defs/';

/** Copying a part of more schemas than this to each place that uses it could grow without bound. */
const MAX_COPIED_SIZE = 1000;

interface Entry {
  /** Missing while the part is being built. */
  schema?: JsonSchema;
  size?: number;
  /** Set once the part belongs under `$defs`. */
  name?: string;
}

/** Builds each part of a schema once, and moves the parts that contain themselves to `$defs`. */
export class Definitions {
  readonly #entries = new Map<unknown, Entry>();
  readonly #named = new Map<string, Entry>();

  /** The schema of the part that `source` stands for, or a reference to it. */
  once(source: unknown, build: () => JsonSchema, nameOf?: () => string | undefined): JsonSchema {
    let entry = this.#entries.get(source);
    if (!entry) {
      this.#entries.set(source, (entry = {}));
      entry.schema = build();
    } else if (!entry.schema || (entry.size ??= allSchemasIn(entry.schema).length) > MAX_COPIED_SIZE) {
      entry.name ??= this.#claimName(nameOf?.(), entry);
    }
    return entry.name ? { $ref: PREFIX + entry.name } : (entry.schema ?? {});
  }

  /** Gives the root the definitions that it needs. Its own keywords stay at the top. */
  attachTo(schema: JsonSchema): JsonSchema {
    const { $ref, ...beside } = schema;
    const root = $ref ? { ...this.#lookUp($ref), ...beside } : schema;
    const used = new Map<string, JsonSchema>();
    const collect = (from: JsonSchema): void => {
      for (const { $ref: ref } of allSchemasIn(from)) {
        if (!ref || used.has(definitionName(ref))) continue;
        const definition = this.#lookUp(ref);
        used.set(definitionName(ref), definition);
        collect(definition);
      }
    };
    collect(root);
    return used.size ? { ...root, $defs: Object.fromEntries(used) } : root;
  }

  #lookUp(ref: string): JsonSchema {
    const schema = this.#named.get(definitionName(ref))?.schema ?? {};
    // A part that is nothing but itself says nothing.
    return schema.$ref === ref ? {} : schema;
  }

  #claimName(wish: string | undefined, entry: Entry): string {
    const stem = wish?.replace(/[^\w.-]/g, '') || 'Node';
    let name = stem;
    for (let count = 2; this.#named.has(name); count++) name = `${stem}${count}`;
    this.#named.set(name, entry);
    return name;
  }
}

export function definitionName(ref: string): string {
  return ref.slice(PREFIX.length);
}
