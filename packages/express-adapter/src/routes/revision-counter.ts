import type { ClosureRouters } from '../layers/closure-routers';
import type { Router } from '../layers/layer';

/** Up to this many routers, layers and routes, comparing them all takes a few microseconds. */
const FEW_VALUES = 200;
const FULL_COMPARISON_MS = 1000;

/**
 * Counts the changes to a tree of routers. Express announces none, so a reading compares every layer.
 * In a large app most readings compare only the size of each router, which shows an added route at once.
 * Rarer changes, such as one layer in the place of another, show there within a second.
 */
export class RevisionCounter {
  readonly #seen: unknown[] = [];
  readonly #sizes = new Map<Router, number>();
  #comparedAt = 0;
  #position = 0;
  #changed = false;
  #revision = 0;

  constructor(private readonly nested: ClosureRouters) {}

  read(root: Router | undefined): number {
    if (this.#seen.length > FEW_VALUES && this.#looksUnchanged()) return this.#revision;
    this.#comparedAt = performance.now();
    this.#sizes.clear();
    this.#position = 0;
    this.#changed = false;
    if (root) this.#compareRouter(root);
    this.#compare('end');
    this.#seen.length = this.#position;
    return (this.#revision += Number(this.#changed));
  }

  #looksUnchanged(): boolean {
    if (performance.now() - this.#comparedAt >= FULL_COMPARISON_MS) return false;
    for (const [{ stack }, size] of this.#sizes) if (stack.length !== size) return false;
    return true;
  }

  #compareRouter(router: Router): void {
    this.#compare(router);
    if (this.#sizes.has(router)) return;
    this.#sizes.set(router, router.stack.length);
    for (const layer of router.stack) {
      this.#compare(layer);
      if (layer.route) {
        this.#compare(layer.route.stack.length);
      } else {
        const inner = this.nested.behind(layer).router;
        if (inner) this.#compareRouter(inner);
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
