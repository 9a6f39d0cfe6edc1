import { Multimap } from '../base/multimap.js';
import { type Binding, MAX_PLSP_ID } from '../pcep/index.js';
import type { Forwarding } from './forwarding.js';
import { type Item, type StoredItem, bindingsGone, isLsp, tag } from './item.js';
import { type StateStore, loadState, saveChange } from './saved-state.js';

const FIRST_VERSION = 1;

export interface Change {
  readonly item: StoredItem;
  readonly removed?: boolean;
  /** Binding labels that the item has lost. Leaving one out of a report does not withdraw it (RFC 9604 §5). */
  readonly withdrawn?: readonly Binding[];
}

/** The router's LSP database. A change reaches the data plane and the store first, or does not happen at all. */
export class Database {
  /** Goes up by one with each change (RFC 8232 §3.2). */
  version = FIRST_VERSION;
  lspCount = 0;
  instructionCount = 0;
  readonly #items = new Map<string, StoredItem>();
  readonly #tagged = new Multimap<string, string>();
  /** The latest removals of items and of binding labels, oldest first. */
  readonly #removals = new Set<Change>();
  /** The version before which removals are forgotten. */
  #horizon = FIRST_VERSION;
  #lastPlspId = 0;

  constructor(
    private readonly forwarding: Forwarding,
    private readonly maxRemembered: number,
    private readonly store?: StateStore,
  ) {}

  /** Returns whether there was anything to restore. */
  async restore(): Promise<boolean> {
    const saved = this.store && (await loadState(this.store));
    if (!saved) return false;
    this.version = this.#horizon = saved.version;
    this.#lastPlspId = saved.lastPlspId;
    for (const item of saved.items) this.#hold(item);
    return true;
  }

  get(key: string): StoredItem | undefined {
    return this.#items.get(key);
  }

  /** Oldest first. */
  all(): StoredItem[] {
    return [...this.#items.values()];
  }

  /** Oldest first. */
  tagged(name: string): StoredItem[] {
    return [...this.#tagged.get(name)].flatMap((key) => this.get(key) ?? []).sort((a, b) => a.added - b.added);
  }

  /** The IDs go round in turn, so that instructions left from a removed LSP are not taken for a new one's. */
  newPlspId(): number {
    for (let tries = 0; tries < MAX_PLSP_ID; tries++) {
      this.#lastPlspId = (this.#lastPlspId % MAX_PLSP_ID) + 1;
      if (this.#tagged.get(tag.plspId(this.#lastPlspId)).size === 0) return this.#lastPlspId;
    }
    throw new Error('every PLSP-ID is in use');
  }

  async put(item: Item): Promise<void> {
    const changed = this.version + 1;
    const before = this.get(item.key);
    const stored = { ...item, added: before?.added ?? changed, changed };
    await this.#change(item.key, stored);
    this.#hold(stored);
    const withdrawn = bindingsGone(before?.report.lsp.bindings, item);
    if (withdrawn.length > 0) this.#remember({ item: stored, withdrawn });
  }

  async delete(item: Item): Promise<void> {
    await this.#change(item.key, undefined);
    this.#items.delete(item.key);
    this.#remember({ item: { ...item, entries: [], added: this.version, changed: this.version }, removed: true });
  }

  /** In the order they happened. Undefined if the version is not one of ours, or too old. */
  changesSince(version: number): Change[] | undefined {
    if (version < this.#horizon || version > this.version) return undefined;
    const removals = [...this.#removals].filter(({ item }) => item.changed > version);
    const lost = new Multimap<string, Binding>();
    for (const { item, withdrawn = [] } of removals) for (const binding of withdrawn) lost.add(item.key, binding);
    const changed = this.all()
      .filter((item) => item.changed > version)
      .map((item) => ({ item, withdrawn: [...lost.get(item.key)] }));
    return [...changed, ...removals.filter(({ removed }) => removed)].sort((a, b) => a.item.changed - b.item.changed);
  }

  #remember(removal: Change): void {
    this.#removals.add(removal);
    for (const oldest of this.#removals) {
      if (this.#removals.size <= this.maxRemembered) break;
      this.#removals.delete(oldest);
      this.#horizon = oldest.item.changed;
    }
  }

  async #change(key: string, next: StoredItem | undefined): Promise<void> {
    const before = this.get(key);
    const header = { version: this.version + 1, lastPlspId: this.#lastPlspId };
    const save = (): Promise<void> | undefined => this.store && saveChange(this.store, header, key, next);
    await this.forwarding.replace(key, before?.entries ?? [], next?.entries ?? [], save);
    this.version = header.version;
    if (!before) return;
    for (const name of before.tags) this.#tagged.delete(name, key);
    this.#count(before, -1);
  }

  #hold(item: StoredItem): void {
    this.#items.set(item.key, item);
    for (const name of item.tags) this.#tagged.add(name, item.key);
    this.#count(item, 1);
  }

  #count(item: Item, sign: 1 | -1): void {
    if (isLsp(item)) this.lspCount += sign;
    this.instructionCount += sign * (item.report.ccis?.length ?? 0);
  }
}
