import { setImmediate as nextTurn } from 'node:timers/promises';

/** About what a small request takes, so that waiting behind a long one is hardly noticed. */
const SLICE_MS = 1;

/** Lets long work share the thread: `if (pacer.due) await pacer.rest()`. */
export class Pacer {
  private since = performance.now();

  get due(): boolean {
    return performance.now() - this.since >= SLICE_MS;
  }

  async rest(): Promise<void> {
    await nextTurn();
    this.since = performance.now();
  }
}

/** Results that may lie far apart. Its steps are undefined in between, so that `paced` can pause there too. */
export class Search<Item> implements Iterable<Item> {
  constructor(readonly steps: Iterable<Item | undefined>) {}

  *[Symbol.iterator](): Generator<Item> {
    for (const step of this.steps) if (step !== undefined) yield step;
  }
}

/** The same items, with a turn of the event loop after each slice of time. */
export async function* paced<Item>(items: Iterable<Item>): AsyncGenerator<Item> {
  const pacer = new Pacer();
  for (const item of items instanceof Search ? (items as Search<Item>).steps : items) {
    if (item !== undefined) yield item;
    if (pacer.due) await pacer.rest();
  }
}
