import type { Cci, Lsp, LspIdentifiers, StateReport } from '../../pcep/index.js';

/** One CC-ID that a router holds, or may hold. */
export interface HeldInstruction {
  readonly cci: Cci;
  /** The LSP object and all the CCIs that it came with, which its clean-up repeats. */
  readonly lsp: Lsp;
  readonly group: readonly Cci[];
  /**
   * `doubtful`: a request about it has had no answer. `orphan`: reported, but not under our control, so the router's
   * state time-out may be running (RFC 9050 §5.5.5).
   */
  readonly state: 'doubtful' | 'orphan' | 'controlled';
  readonly generation: number;
  /** The size of the report that it came in, all of which it keeps alive. */
  readonly bytes?: number;
}

export interface InstructionChange {
  readonly id: number;
  /** Undefined once it is gone. */
  readonly held?: HeldInstruction;
  /** True if it is the direct result of one of our requests. */
  readonly expected: boolean;
}

/** The central controller instructions of one router, by CC-ID. */
export class InstructionTable {
  readonly byId = new Map<number, HeldInstruction>();
  bytes = 0;
  readonly #changed: (change: InstructionChange) => void;

  constructor(changed: (change: InstructionChange) => void) {
    this.#changed = changed;
  }

  apply({ srp, lsp, ccis = [] }: StateReport, bytes: number, generation: number, expected: boolean): void {
    if (srp?.remove || lsp.remove) return this.remove(ccis, expected);
    for (const cci of ccis) {
      const known = this.byId.get(cci.id);
      const controlled = expected || lsp.delegate || (known?.state === 'controlled' && !lsp.sync);
      const subject = known ? subjectOf(lsp, known.lsp) : lsp;
      const state = controlled ? 'controlled' : 'orphan';
      this.#set({ cci, lsp: subject, group: ccis, state, generation, bytes }, expected);
    }
  }

  /** Notes that a request is on its way. The result takes the note back, for when the router refuses. */
  doubt(lsp: Lsp, ccis: readonly Cci[], generation: number): () => void {
    const before = ccis.map((cci) => this.byId.get(cci.id));
    ccis.forEach((cci, i) => this.#set({ cci, lsp, group: ccis, ...before[i], generation, state: 'doubtful' }, true));
    return () =>
      ccis.forEach((cci, i) => {
        const held = before[i];
        if (this.byId.get(cci.id)?.state !== 'doubtful') return;
        if (held) this.#set(held, true);
        else this.remove([cci], true);
      });
  }

  remove(ccis: readonly Cci[], expected: boolean): void {
    for (const { id } of ccis) {
      this.bytes -= this.byId.get(id)?.bytes ?? 0;
      if (this.byId.delete(id)) this.#changed({ id, expected });
    }
  }

  /** Removes what a synchronisation has not reported again. */
  purge(generation: number): void {
    for (const held of this.byId.values()) if (held.generation !== generation) this.remove([held.cci], false);
  }

  #set(held: HeldInstruction, expected: boolean): void {
    this.bytes += (held.bytes ?? 0) - (this.byId.get(held.cci.id)?.bytes ?? 0);
    this.byId.set(held.cci.id, held);
    this.#changed({ id: held.cci.id, held, expected });
  }
}

/** An answer mostly repeats the LSP object of the request. Keeping ours shares its addresses between a path's routers. */
function subjectOf(reported: Lsp, known: Lsp): Lsp {
  // A clean-up must have the LSP-IDENTIFIERS (RFC 9050 §6), even if the router does not repeat them.
  const { plspId, name, speakerEntityId, identifiers = known.identifiers } = reported;
  const same = plspId === known.plspId && name === known.name && speakerEntityId === known.speakerEntityId;
  return same && sameIdentifiers(identifiers, known.identifiers)
    ? known
    : { plspId, identifiers, name, speakerEntityId };
}

function sameIdentifiers(a: LspIdentifiers | undefined, b: LspIdentifiers | undefined): boolean {
  if (!a || !b) return a === b;
  const sameNumbers = a.lspId === b.lspId && a.tunnelId === b.tunnelId;
  return sameNumbers && a.sender === b.sender && a.endpoint === b.endpoint && a.extendedTunnelId === b.extendedTunnelId;
}
