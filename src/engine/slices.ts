import type { Clock } from '../session/clock.js';

/** A set of items that are worked off in order, a few in each turn, so that the engine stays responsive. */
export class Slices<Item> {
  readonly #items = new Set<Item>();
  #scheduled = false;

  constructor(
    private readonly clock: Clock,
    private readonly perTurn: number,
    private readonly work: (item: Item) => void,
  ) {}

  /** An item that is added by its own work goes to the back. */
  add(item: Item): void {
    this.#items.add(item);
    this.#schedule();
  }

  delete(item: Item): void {
    this.#items.delete(item);
  }

  #schedule(): void {
    if (this.#scheduled || this.#items.size === 0) return;
    this.#scheduled = true;
    this.clock.after(0, () => {
      let left = this.perTurn;
      for (const item of this.#items) {
        if (left-- === 0) break;
        this.#items.delete(item);
        this.work(item);
      }
      this.#scheduled = false;
      this.#schedule();
    });
  }
}
