import type { Path } from '../path.js';

/** What the last check of a record found. Records, and the places they read, are named by `pathId`. */
export interface Findings {
  readonly id: string;
  readonly path: Path;
  /** What its rules read in other records: a list as a whole, whether an entry exists, or one member of a record. */
  readonly reads: readonly string[];
  /** The values that no other entry of its list may have. */
  readonly claims: readonly string[];
}

/** Answers, for the committed configuration, who reads a place and who holds a unique value. */
export class RecordIndex {
  private readonly records = new Map<string, Findings>();
  private readonly readers = new Map<string, Set<Findings>>();
  private readonly holders = new Map<string, Findings>();

  readersOf(place: string): Iterable<Findings> {
    return this.readers.get(place) ?? [];
  }

  holderOf(claim: string): Findings | undefined {
    return this.holders.get(claim);
  }

  /** All are removed before any is added, since a claim may pass from one record to another. */
  update(findings: readonly Findings[]): void {
    for (const { id } of findings) this.remove(id);
    for (const record of findings) if (record.reads.length + record.claims.length > 0) this.add(record);
  }

  private add(record: Findings): void {
    this.records.set(record.id, record);
    for (const claim of record.claims) this.holders.set(claim, record);
    for (const place of record.reads)
      this.readers.set(place, (this.readers.get(place) ?? new Set<Findings>()).add(record));
  }

  private remove(id: string): void {
    const record = this.records.get(id);
    if (!record) return;
    this.records.delete(id);
    for (const claim of record.claims) this.holders.delete(claim);
    for (const place of record.reads) {
      const readers = this.readers.get(place);
      if (readers?.delete(record) && readers.size === 0) this.readers.delete(place);
    }
  }
}
