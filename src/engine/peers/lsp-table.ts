import type { IndexedReport } from '../../session/report-batch.js';
import { ReportedLsp } from './reported-lsp.js';

export interface LspChange {
  readonly lsp: ReportedLsp;
  readonly removed?: boolean;
  /** The router has taken a delegation back during the session. */
  readonly revoked?: boolean;
  /** The LSP IDs that its paths had, if the report may have ended one of them. */
  readonly formerLspIds?: readonly (number | undefined)[];
}

/** One router's part of the LSP database. */
export class LspTable {
  readonly byId = new Map<number, ReportedLsp>();
  /** The size of all their reports. */
  bytes = 0;
  /** Built when first needed: most routers are never asked for an LSP by name. */
  #byName: Map<string, ReportedLsp> | undefined;
  readonly #changed: (change: LspChange) => void;

  constructor(changed: (change: LspChange) => void) {
    this.#changed = changed;
  }

  named(name: string): ReportedLsp | undefined {
    if (!this.#byName) {
      this.#byName = new Map();
      for (const lsp of this.byId.values()) if (lsp.name !== undefined) this.#byName.set(lsp.name, lsp);
    }
    return this.#byName.get(name);
  }

  apply(report: IndexedReport, generation: number): void {
    let lsp = this.byId.get(report.plspId);
    const samePath = !lsp || (lsp.lspId === report.lspId && !lsp.otherPaths);
    const formerLspIds = samePath ? undefined : lsp?.lspIds;
    if (report.remove || report.srpRemove) {
      if (!lsp) return;
      const before = lsp.bytes;
      const remains = lsp.removePath(report);
      this.bytes += lsp.bytes - before;
      return remains ? this.#changed({ lsp, formerLspIds }) : this.remove(lsp);
    }
    const { name } = report;
    // A PLSP-ID lasts only as long as its session, so it can come back as another LSP's.
    if (lsp?.name !== undefined && name !== undefined && lsp.name !== name) lsp = void this.remove(lsp);
    if (!lsp) this.byId.set(report.plspId, (lsp = new ReportedLsp(report.plspId)));
    this.bytes -= lsp.bytes;
    if (name !== undefined) {
      lsp.name ??= detached(name);
      this.#byName?.set(lsp.name, lsp);
    }
    const revoked = lsp.delegated && !report.delegate && !report.sync;
    lsp.update(report, generation);
    this.bytes += lsp.bytes;
    this.#changed({ lsp, revoked, formerLspIds });
  }

  remove(lsp: ReportedLsp): void {
    if (this.byId.delete(lsp.plspId)) this.bytes -= lsp.bytes;
    if (lsp.name !== undefined && this.#byName?.get(lsp.name) === lsp) this.#byName.delete(lsp.name);
    this.#changed({ lsp, removed: true });
  }

  /** Removes what a synchronisation has not reported again. */
  purge(generation: number): void {
    for (const lsp of this.byId.values()) if (lsp.generation !== generation) this.remove(lsp);
  }
}

/** A slice of a string keeps the whole alive, and a report's name is a slice of its batch's names. */
function detached(text: string): string {
  return Buffer.from(text, 'utf16le').toString('utf16le');
}
