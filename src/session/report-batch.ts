import { bindingLabelOf, isEndOfSync, PATH_SETUP_TYPE, type StateReport } from '../pcep/index.js';

/** A state report that has passed every check, and its bytes. */
export interface CheckedReport {
  readonly report: StateReport;
  readonly bytes: Uint8Array;
}

/**
 * Reports on their way to the engine. Cloning decoded objects costs the receiver more than decoding them would, so each
 * is a fixed record of the fields that the engine indexes, followed by its bytes.
 */
export interface ReportBatch {
  readonly records: Uint8Array;
  /** Every symbolic name, end to end. */
  readonly names: string;
}

/** Where each field is in a record. */
const AT = {
  plspId: 0,
  srpId: 4,
  bandwidth: 8,
  dbVersion: 12,
  nameStart: 20,
  nameLength: 24,
  lspId: 26,
  flags: 28,
  length: 30,
  operational: 32,
  pathSetupType: 33,
  bytes: 34,
} as const;

const FLAG = {
  delegate: 1 << 0,
  sync: 1 << 1,
  remove: 1 << 2,
  administrative: 1 << 3,
  create: 1 << 4,
  pceAllocation: 1 << 5,
  srpRemove: 1 << 6,
  endOfSync: 1 << 7,
  gmpls: 1 << 8,
  ccis: 1 << 9,
  binding: 1 << 10,
  identifiers: 1 << 11,
  dbVersion: 1 << 12,
} as const;

function flagsOf(report: StateReport): number {
  const { lsp, srp, ccis } = report;
  return (
    (lsp.delegate ? FLAG.delegate : 0) |
    (lsp.sync ? FLAG.sync : 0) |
    (lsp.remove ? FLAG.remove : 0) |
    (lsp.administrative ? FLAG.administrative : 0) |
    (lsp.create ? FLAG.create : 0) |
    (lsp.pceAllocation ? FLAG.pceAllocation : 0) |
    (srp?.remove ? FLAG.srpRemove : 0) |
    (isEndOfSync(report) ? FLAG.endOfSync : 0) |
    (lsp.extendedFlags?.gmpls ? FLAG.gmpls : 0) |
    (ccis?.length ? FLAG.ccis : 0) |
    (lsp.bindings?.length || (lsp.unknownTlvs && bindingLabelOf(lsp)) ? FLAG.binding : 0) |
    (lsp.identifiers ? FLAG.identifiers : 0) |
    (lsp.dbVersion === undefined ? 0 : FLAG.dbVersion)
  );
}

export function packReports(reports: readonly CheckedReport[]): ReportBatch {
  const records = Buffer.allocUnsafe(reports.reduce((size, { bytes }) => size + AT.bytes + bytes.length, 0));
  const view = new DataView(records.buffer, records.byteOffset, records.length);
  let names = '';
  let at = 0;
  for (const { report, bytes } of reports) {
    const { lsp, srp, attributes, actual } = report;
    view.setUint32(at + AT.plspId, lsp.plspId);
    view.setUint32(at + AT.srpId, srp?.id ?? 0);
    view.setFloat32(at + AT.bandwidth, (actual?.bandwidth ?? attributes?.bandwidth)?.bytesPerSecond ?? 0);
    view.setBigUint64(at + AT.dbVersion, lsp.dbVersion ?? 0n);
    view.setUint32(at + AT.nameStart, names.length);
    view.setUint16(at + AT.nameLength, lsp.name?.length ?? 0);
    view.setUint16(at + AT.lspId, lsp.identifiers?.lspId ?? 0);
    view.setUint16(at + AT.flags, flagsOf(report));
    view.setUint16(at + AT.length, bytes.length);
    view.setUint8(at + AT.operational, lsp.operational ?? 0);
    view.setUint8(at + AT.pathSetupType, srp?.pathSetupType ?? PATH_SETUP_TYPE.rsvpTe);
    records.set(bytes, at + AT.bytes);
    names += lsp.name ?? '';
    at += AT.bytes + bytes.length;
  }
  return { records, names };
}

export function unpackReports({ records, names }: ReportBatch): IndexedReport[] {
  const view = new DataView(records.buffer, records.byteOffset, records.length);
  const batch = { view, records: Buffer.from(records.buffer, records.byteOffset, records.length), names };
  const reports: IndexedReport[] = [];
  for (let at = 0; at < records.length; at += AT.bytes + view.getUint16(at + AT.length)) {
    reports.push(new IndexedReport(batch, at));
  }
  return reports;
}

/** One report of a batch. Each field is read when it is asked for; `decodeReport(report.bytes)` gives the rest. */
export class IndexedReport {
  readonly #view: DataView;
  readonly #records: Buffer;
  readonly #at: number;
  readonly #names: string;

  constructor({ view, records, names }: { view: DataView; records: Buffer; names: string }, at: number) {
    this.#view = view;
    this.#records = records;
    this.#at = at;
    this.#names = names;
  }

  /** A view of the batch: copy it to keep it. */
  get bytes(): Uint8Array {
    const { buffer, byteOffset } = this.#view;
    return new Uint8Array(buffer, byteOffset + this.#at + AT.bytes, this.#view.getUint16(this.#at + AT.length));
  }

  /** A copy of the bytes, one in each character. */
  get latin1(): string {
    const start = this.#at + AT.bytes;
    return this.#records.toString('latin1', start, start + this.#view.getUint16(this.#at + AT.length));
  }

  get plspId(): number {
    return this.#view.getUint32(this.#at + AT.plspId);
  }

  /** 0 if the report answers no request. */
  get srpId(): number {
    return this.#view.getUint32(this.#at + AT.srpId);
  }

  /** The RSVP LSP ID, if there is an LSP-IDENTIFIERS TLV. */
  get lspId(): number | undefined {
    return this.#has(FLAG.identifiers) ? this.#view.getUint16(this.#at + AT.lspId) : undefined;
  }

  /** A value of OPERATIONAL. */
  get operational(): number {
    return this.#view.getUint8(this.#at + AT.operational);
  }

  /** A value of PATH_SETUP_TYPE. */
  get pathSetupType(): number {
    return this.#view.getUint8(this.#at + AT.pathSetupType);
  }

  /** The actual bandwidth, or else the intended one, or else 0. */
  get bytesPerSecond(): number {
    return this.#view.getFloat32(this.#at + AT.bandwidth);
  }

  /** Undefined unless the session agreed on versions. */
  get dbVersion(): bigint | undefined {
    return this.#has(FLAG.dbVersion) ? this.#view.getBigUint64(this.#at + AT.dbVersion) : undefined;
  }

  get name(): string | undefined {
    const start = this.#view.getUint32(this.#at + AT.nameStart);
    return this.#names.slice(start, start + this.#view.getUint16(this.#at + AT.nameLength)) || undefined;
  }

  /** False, whatever the bytes say, unless the session agreed on updates. */
  get delegate(): boolean {
    return this.#has(FLAG.delegate);
  }

  get sync(): boolean {
    return this.#has(FLAG.sync);
  }

  get remove(): boolean {
    return this.#has(FLAG.remove);
  }

  get administrative(): boolean {
    return this.#has(FLAG.administrative);
  }

  get create(): boolean {
    return this.#has(FLAG.create);
  }

  get pceAllocation(): boolean {
    return this.#has(FLAG.pceAllocation);
  }

  /** The R flag of the SRP object. */
  get srpRemove(): boolean {
    return this.#has(FLAG.srpRemove);
  }

  get endOfSync(): boolean {
    return this.#has(FLAG.endOfSync);
  }

  get gmpls(): boolean {
    return this.#has(FLAG.gmpls);
  }

  get hasCcis(): boolean {
    return this.#has(FLAG.ccis);
  }

  /** A TE-PATH-BINDING TLV (RFC 9604), or Cisco's form of it. */
  get hasBinding(): boolean {
    return this.#has(FLAG.binding);
  }

  #has(flag: number): boolean {
    return (this.#view.getUint16(this.#at + AT.flags) & flag) !== 0;
  }
}
