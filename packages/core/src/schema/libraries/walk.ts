import type { JsonSchema } from '../json-schema';
import { Definitions } from '../json/definitions';
import type { Side } from '../schema';

/** Limits for a function that makes a new schema at each level, where no part is ever met twice. */
const MAX_DEPTH = 80;
const MAX_PARTS = 50_000;
const MAX_NESTED_CALLS = 3;

/** One pass over a library's schema, which knows where it has been. */
export class Walk<Node> {
  readonly #definitions = new Definitions();
  readonly #callers: string[] = [];
  #depth = 0;
  #parts = 0;

  private constructor(
    readonly side: Side,
    private readonly describe: (node: Node, walk: Walk<Node>) => JsonSchema,
  ) {}

  static over<Node>(
    root: Node,
    side: Side,
    describe: (node: Node, walk: Walk<Node>) => JsonSchema,
  ): JsonSchema {
    const walk = new Walk(side, describe);
    return walk.#definitions.attachTo(walk.visit(root));
  }

  /** Describes a part. One that cannot be read, such as a lazy one that is not ready, is left open. */
  readonly visit = (node: Node): JsonSchema => {
    if (this.#depth >= MAX_DEPTH || this.#parts++ >= MAX_PARTS) return {};
    return this.#definitions.once(node, () => {
      this.#depth++;
      try {
        return this.describe(node, this);
      } catch {
        return {};
      } finally {
        this.#depth--;
      }
    });
  };

  /** Describes the part that a lazy schema's function gives. */
  visitLazy(getter: () => Node): JsonSchema {
    const source = String(getter);
    if (this.#callers.filter((each) => each === source).length >= MAX_NESTED_CALLS) return {};
    this.#callers.push(source);
    try {
      return this.visit(getter());
    } finally {
      this.#callers.pop();
    }
  }
}
