import type { Batch } from '../../datastore/feed/events.js';
import type { DataValue, EntryKey } from '../../yang/data.js';
import type { Path } from '../../yang/path.js';

interface Branch {
  [member: string]: Branch | DataValue | undefined;
}

/** Told of each entry that a batch touched, once the batch is applied. Without an entry, it has gone. */
type Observer<Entry> = (key: EntryKey, entry: Entry | undefined) => void;

/** A top container, and the entry of a list in it. */
const ENTRY_DEPTH = 2;

/** The entries of an outermost list, rebuilt from a subscription's leaves. Lists within the entries are left out. */
export class MirroredList<Entry> {
  private readonly entries = new Map<EntryKey, Branch>();

  constructor(private readonly observer: Observer<Entry>) {}

  apply({ deletes, updates }: Batch): void {
    const touched = new Set<EntryKey>();
    const change = (path: Path, value?: DataValue): void => {
      const key = path[ENTRY_DEPTH - 1]?.key;
      if (key === undefined || path.some((step, depth) => depth >= ENTRY_DEPTH && step.key !== undefined)) return;
      touched.add(key);
      if (path.length === ENTRY_DEPTH) this.entries.delete(key);
      else this.write(key, path, value);
    };
    for (const path of deletes) change(path);
    for (const { path, value } of updates) change(path, value);
    for (const key of touched) this.observer(key, this.entries.get(key) as Entry | undefined);
  }

  private write(key: EntryKey, path: Path, value?: DataValue): void {
    const entry = this.entries.get(key) ?? (value === undefined ? undefined : {});
    if (!entry) return;
    this.entries.set(key, entry);
    let branch: Branch = entry;
    for (const [depth, { member }] of path.entries()) {
      if (depth === path.length - 1) branch[member] = value;
      else if (depth < ENTRY_DEPTH) continue;
      else if (value === undefined && !branch[member]) return;
      else branch = (branch[member] ??= {}) as Branch;
    }
  }
}
