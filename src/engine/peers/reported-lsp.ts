import { bindingLabelOf, decodeReport, OPERATIONAL, PATH_SETUP_TYPE, type StateReport } from '../../pcep/index.js';
import type { IndexedReport } from '../../session/report-batch.js';

/** A make-before-break has two paths. The bound is for a router that never reports an old one removed. */
const MAX_OTHER_PATHS = 7;
/** An LSP has one or two. The bound keeps a router from growing one entry without end. */
const MAX_BINDING_LABELS = 16;

/** One RSVP incarnation of an LSP. A million are kept, so the report stays as bytes until someone reads it. */
export class ReportedPath {
  lspId: number | undefined;
  operational: number = OPERATIONAL.down;
  bytesPerSecond = 0;
  /** One character a byte: a string costs a fraction of what a typed array does. */
  #bytes = '';

  get report(): StateReport {
    return decodeReport(Buffer.from(this.#bytes, 'latin1'));
  }

  get pathBytes(): number {
    return this.#bytes.length;
  }

  get isPathUp(): boolean {
    return this.operational === OPERATIONAL.up || this.operational === OPERATIONAL.active;
  }

  read(report: IndexedReport): void {
    this.lspId = report.lspId;
    this.operational = report.operational;
    this.bytesPerSecond = report.bytesPerSecond;
    this.#bytes = report.latin1;
  }

  copy(other: ReportedPath): this {
    this.lspId = other.lspId;
    this.operational = other.operational;
    this.bytesPerSecond = other.bytesPerSecond;
    this.#bytes = other.#bytes;
    return this;
  }
}

/** An LSP as its head end reports it. The inherited fields are those of its newest path. */
export class ReportedLsp extends ReportedPath {
  name: string | undefined;
  delegated = false;
  /** The C flag. Some routers set it on their own LSPs too. */
  created = false;
  /** The G flag (RFC 9504 §6.2.3). */
  gmpls = false;
  setupType: number = PATH_SETUP_TYPE.rsvpTe;
  /** Older paths, while the router does its own make-before-break (RFC 8231 §6.2). */
  otherPaths: ReportedPath[] | undefined;
  /** A binding stays until it is withdrawn, whether or not later reports repeat it (RFC 9604 §5). */
  bindingLabels: readonly number[] | undefined;
  /** The error with which the router last gave up a new path, until it reports another. */
  abandonedFor: number | undefined;
  /** The synchronisation in or after which it was last reported. */
  generation = 0;

  constructor(readonly plspId: number) {
    super();
  }

  /** The size of all that it keeps. */
  get bytes(): number {
    const own = this.pathBytes + (this.name?.length ?? 0);
    return this.otherPaths?.reduce((sum, path) => sum + path.pathBytes, own) ?? own;
  }

  get isUp(): boolean {
    return this.isPathUp || (this.otherPaths?.some((path) => path.isPathUp) ?? false);
  }

  get lspIds(): (number | undefined)[] {
    return [this, ...(this.otherPaths ?? [])].map(({ lspId }) => lspId);
  }

  update(report: IndexedReport, generation: number): void {
    const refreshed = this.generation === generation;
    if (!refreshed) this.otherPaths = this.bindingLabels = undefined;
    this.generation = generation;
    this.delegated = report.delegate;
    this.created = report.create;
    this.gmpls = report.gmpls;
    // Routers leave the SRP object, and with it the type, out of reports that answer nothing.
    if (!refreshed || report.pathSetupType !== PATH_SETUP_TYPE.rsvpTe) this.setupType = report.pathSetupType;
    if (report.hasBinding) this.#readBindings(report);

    const older = this.otherPaths?.find((path) => path.lspId === report.lspId);
    if (older) return older.read(report);
    if (refreshed && this.#isAnotherPath(report) && this.operational !== OPERATIONAL.down) {
      this.otherPaths = [...(this.otherPaths ?? []).slice(1 - MAX_OTHER_PATHS), new ReportedPath().copy(this)];
    }
    if (report.lspId !== this.lspId || report.srpId !== 0) this.abandonedFor = undefined;
    this.read(report);
  }

  /** Removes the path that a report with the R flag names. Returns whether the LSP has another (RFC 8231 §7.3). */
  removePath(report: IndexedReport): boolean {
    if (report.srpRemove || !this.#hasPaths(report)) return false;
    const others = this.otherPaths?.filter((path) => path.lspId !== report.lspId) ?? [];
    if (report.lspId === this.lspId) {
      const next = others.pop();
      if (!next) return false;
      this.copy(next);
    }
    this.abandonedFor = decodeReport(report.bytes).lsp.errorCode;
    this.otherPaths = others.length > 0 ? others : undefined;
    return true;
  }

  /** Only RSVP signals paths apart, and LSP ID 0 names none of them. */
  #hasPaths(report: IndexedReport): boolean {
    return this.setupType === PATH_SETUP_TYPE.rsvpTe && Boolean(this.lspId) && Boolean(report.lspId);
  }

  #isAnotherPath(report: IndexedReport): boolean {
    return this.#hasPaths(report) && report.lspId !== this.lspId;
  }

  #readBindings(report: IndexedReport): void {
    const { lsp } = decodeReport(report.bytes);
    // Cisco's form has no way to withdraw a label, so each replaces the one before.
    const labels = new Set(lsp.bindings && this.bindingLabels);
    for (const { label, remove } of lsp.bindings ?? [{ label: bindingLabelOf(lsp) }]) {
      if (label === undefined) continue;
      if (remove) labels.delete(label);
      else labels.add(label);
    }
    this.bindingLabels = [...labels].slice(-MAX_BINDING_LABELS);
  }
}
