import type { Message } from './convert.js';

/** Counted in characters of JSON, each at most three bytes of protobuf: under the 4 MiB that most clients accept. */
const MAX_PAGE_SIZE = 1024 * 1024;

/** Gathers items for one reply. */
export class Page<Item = Message> {
  private items: Item[] = [];
  private size = 0;

  get full(): boolean {
    return this.size >= MAX_PAGE_SIZE;
  }

  get length(): number {
    return this.items.length;
  }

  add(item: Item): void {
    this.items.push(item);
    this.size += JSON.stringify(item).length;
  }

  /** Empties the page. */
  take(): Item[] {
    const { items } = this;
    [this.items, this.size] = [[], 0];
    return items;
  }
}
