import type { ClosureRouters } from '../layers/closure-routers';
import type { Router } from '../layers/layer';

/** Counts the changes to a tree of routers. Express announces none, so each reading compares every layer. */
export class RevisionCounter {
  readonly #seen: unknown[] = [];
  #position = 0;
  #changed = false;
  #revision = 0;

  constructor(private readonly nested: ClosureRouters) {}

  read(root: Router | undefined): number {
    this.#position = 0;
    this.#changed = false;
    if (root) this.#compareRouter(root, new Set());
    this.#compare('end');
    this.#seen.length = this.#position;
    return (this.#revision += Number(this.#changed));
  }

  #compareRouter(router: Router, visited: Set<Router>): void {
    this.#compare(router);
    if (visited.has(router)) return;
    visited.add(router);
    for (const layer of router.stack) {
      this.#compare(layer);
      if (layer.route) {
        this.#compare(layer.route.stack.length);
      } else {
        const inner = this.nested.behind(layer).router;
        if (inner) this.#compareRouter(inner, visited);
      }
    }
  }

  #compare(value: unknown): void {
    if (this.#seen[this.#position] !== value) {
      this.#seen[this.#position] = value;
      this.#changed = true;
    }
    this.#position++;
  }
}
