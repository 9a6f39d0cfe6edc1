import type { Graph } from './graph.js';

/**
 * Waypoints, bounds and diversity make routing NP-hard, and a search holds up its thread. So each has a limit, counted in
 * steps and not in time to keep results repeatable. A step is about one look at an arc or at a partial route.
 */
const BASE_STEPS = 5_000_000;
const STEPS_PER_ARC = 500;

export class Budget {
  readonly limit: number;
  #spent = 0;

  constructor(graph: Graph) {
    this.limit = BASE_STEPS + STEPS_PER_ARC * graph.arcs.length;
  }

  get exhausted(): boolean {
    return this.#spent > this.limit;
  }

  spend(steps: number): void {
    this.#spent += steps;
  }
}
