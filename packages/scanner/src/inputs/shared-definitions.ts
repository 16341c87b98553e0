import type { JsonSchema } from '@x/core';

/** Gathers the `$defs` of the schemas that become one tool's input schema, under names that don't clash. */
export class SharedDefinitions {
  readonly all: Record<string, JsonSchema> = {};

  /** Gives the schema without its `$defs`, and with its references pointing at the shared ones. */
  adopt(schema: JsonSchema, rootName: string): JsonSchema {
    const { $defs = {}, ...root } = schema;
    const targets = new Map<string, JsonSchema>([
      ['#', root],
      ...Object.entries($defs).map(([name, definition]) => [`#/$defs/${name}`, definition] as const),
    ]);
    const moved = new Map<string, string>();
    const move = (reference: string, target: JsonSchema): string => {
      const known = moved.get(reference);
      if (known) return known;
      const name = this.#freeName(reference === '#' ? rootName : reference.slice('#/$defs/'.length));
      moved.set(reference, `#/$defs/${name}`);
      this.all[name] = {};
      this.all[name] = rewrite(target);
      return `#/$defs/${name}`;
    };
    const rewrite = (node: JsonSchema): JsonSchema =>
      JSON.parse(JSON.stringify(node), (key, value: unknown) => {
        const target = key === '$ref' && typeof value === 'string' && targets.get(value);
        return target ? move(value, target) : value;
      }) as JsonSchema;

    // A recursive schema is often nothing but a reference to its own definition.
    const { $ref, ...beside } = root;
    return rewrite($ref && targets.has($ref) ? { ...targets.get($ref), ...beside } : root);
  }

  #freeName(wanted: string): string {
    let name = wanted;
    for (let count = 2; name in this.all; count++) name = `${wanted}_${count}`;
    return name;
  }
}
