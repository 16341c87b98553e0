import type { NeutralRoute } from './neutral-route';
import type { RunningApp } from './running-app';
import type { Placement } from './target';

/** The three copies of one target's app, by where `mountMcp` stands. They are there once a test runs. */
export type Apps = Record<Placement, RunningApp>;

/** Routes, and the tests that every adapter must pass with them. Give the routes a path of their own. */
export interface ContractCase {
  name: string;
  routes: NeutralRoute[];
  tests(apps: Apps): void;
}
