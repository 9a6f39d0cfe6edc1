import { Pacer } from '../../datastore/read/paced.js';
import type { Page, Tally } from './view.js';

interface Filter {
  readonly search?: string;
  readonly status?: string;
  readonly kind?: string;
  readonly node?: string;
  readonly link?: string;
  readonly after?: string;
  readonly before?: string;
}

/** A row, and what it is found by. */
export interface Listing<Row> {
  readonly row: Row;
  /** What it is sorted by, within its status. */
  readonly title: string;
  readonly words: readonly (string | undefined)[];
  readonly nodes?: readonly string[];
  readonly links?: readonly string[];
}

interface Item<Row> extends Pick<Listing<Row>, 'row' | 'nodes' | 'links'> {
  readonly order: string;
  readonly text: string;
}

export const PAGE_ROWS = 50;
/** What needs attention comes first. */
const STATUS_ORDER = ['failed', 'down', 'pending', 'synchronizing', 'removing', 'up'];
/** Reading the clock costs more than looking at a row. */
const ROWS_PER_CLOCK_READING = 512;
const REMEMBERED_PAGES = 256;
/** Numbers are padded to this, so that lsp-9 sorts before lsp-10. */
const SORTED_DIGITS = 7;

/** Rows that can be counted, searched and paged without ever being sorted as a whole. */
export class Table<Row extends { readonly status: string; readonly kind?: string }> {
  private readonly items = new Map<string, Item<Row>>();
  private readonly counts: Record<string, number> = {};
  /** Until a row changes, a page that is asked for again costs nothing. */
  private readonly pages = new Map<string, Promise<Page<Row>>>();

  get tally(): Tally {
    return { ...this.counts };
  }

  set(id: string, listing: Listing<Row> | undefined): void {
    if (this.pages.size > 0) this.pages.clear();
    const old = this.items.get(id);
    if (old) this.count(old.row, -1);
    if (!listing) return void this.items.delete(id);
    const { row, title, words, nodes, links } = listing;
    const sorted = title.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(SORTED_DIGITS, '0'));
    const order = [STATUS_ORDER.indexOf(row.status), sorted, id].join('\0');
    this.items.set(id, { row, nodes, links, order, text: words.join('\n').toLowerCase() });
    this.count(row, 1);
  }

  find(filter: Filter): Promise<Page<Row>> {
    const id = JSON.stringify(filter);
    if (this.pages.size >= REMEMBERED_PAGES) this.pages.clear();
    const page = this.pages.get(id) ?? this.scan(filter);
    this.pages.set(id, page);
    return page;
  }

  private count({ status }: Row, change: number): void {
    this.counts[status] = (this.counts[status] ?? 0) + change;
  }

  /** One paced pass, which keeps the rows nearest to the cursor. */
  private async scan(filter: Filter): Promise<Page<Row>> {
    const matches = matcher<Row>(filter);
    const backward = filter.before !== undefined;
    const cursor = Buffer.from(filter.before ?? filter.after ?? '', 'base64url').toString();
    const precedes = (a: string, b: string): boolean => (backward ? a > b : a < b);
    const nearest: Item<Row>[] = [];
    const pacer = new Pacer();
    let [seen, total, passed] = [0, 0, 0];
    for (const item of this.items.values()) {
      if (++seen % ROWS_PER_CLOCK_READING === 0 && pacer.due) await pacer.rest();
      if (!matches(item)) continue;
      total++;
      if (precedes(cursor, item.order)) keepNearest(nearest, item, precedes);
      else passed++;
    }
    const ranOff = backward ? nearest.length < PAGE_ROWS : nearest.length === 0 && cursor !== '';
    if (ranOff) return this.scan({ ...filter, after: undefined, before: undefined });
    return backward ? pageOf(nearest.reverse(), total, total - passed - PAGE_ROWS) : pageOf(nearest, total, passed);
  }
}

function matcher<Row extends { readonly status: string; readonly kind?: string }>(
  filter: Filter,
): (item: Item<Row>) => boolean {
  const { status, kind, node, link, search = '' } = filter;
  const words = [...new Set(search.toLowerCase().split(/\s+/))].filter(Boolean);
  return ({ row, nodes, links, text }) =>
    (status === undefined || row.status === status) &&
    (kind === undefined || row.kind === kind) &&
    (node === undefined || nodes?.includes(node) === true) &&
    (link === undefined || links?.includes(link) === true) &&
    words.every((word) => text.includes(word));
}

function keepNearest<Row>(nearest: Item<Row>[], item: Item<Row>, precedes: (a: string, b: string) => boolean): void {
  const last = nearest[PAGE_ROWS - 1];
  if (last && precedes(last.order, item.order)) return;
  const place = nearest.findIndex(({ order }) => precedes(item.order, order));
  nearest.splice(place < 0 ? nearest.length : place, 0, item);
  if (last) nearest.pop();
}

function pageOf<Row>(items: readonly Item<Row>[], total: number, offset: number): Page<Row> {
  const cursor = (item?: Item<Row>): string | undefined => item && Buffer.from(item.order).toString('base64url');
  return {
    rows: items.map(({ row }) => row),
    total,
    offset,
    before: offset > 0 ? cursor(items[0]) : undefined,
    after: offset + items.length < total ? cursor(items.at(-1)) : undefined,
  };
}
