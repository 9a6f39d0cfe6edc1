import { type Endpoint, formatEndpoint } from '../net/endpoint.js';
import { type Message, PATH_SETUP_TYPE, type StateReport } from '../pcep/index.js';
import type { Capabilities } from '../session/capabilities.js';
import type { Client } from '../session/client.js';
import type { SessionInfo } from '../session/info.js';
import { type Item, isLsp } from './item.js';

export interface ReportOptions {
  /** Of the request that is answered. */
  readonly srpId?: number;
  readonly sync?: boolean;
  readonly removed?: boolean;
  /** What only this report says, such as the error of an update that failed. */
  readonly lsp?: Partial<StateReport['lsp']>;
}

const CAPABILITY_OF_TYPE = new Map<number, keyof Capabilities>([
  [PATH_SETUP_TYPE.rsvpTe, 'rsvpTe'],
  [PATH_SETUP_TYPE.sr, 'segmentRouting'],
  [PATH_SETUP_TYPE.pcecc, 'pcecc'],
  [PATH_SETUP_TYPE.nativeIp, 'nativeIp'],
]);

/** One PCEP session from start to end. Once it has ended nothing is sent, so a late answer cannot reach the next. */
export class Session {
  /** Names the PCE across sessions, and across the addresses of a cluster (RFC 8232 §3.2.1). */
  readonly controller: string;
  readonly agreed: Capabilities;
  /** False until the PCE has the database, before which no change is reported. */
  synchronized = false;
  ended = false;
  /** The keys of the LSPs that wait for a path, or for a better one, by Request-ID. */
  readonly pathRequests = new Map<number, { readonly key: string; readonly reoptimization: boolean }>();
  lastRequestId = 0;
  #wake?: () => void;

  constructor(
    private readonly client: Client,
    endpoint: Endpoint,
    readonly info: SessionInfo,
  ) {
    const { speakerEntityId } = info.peerOpen;
    this.controller = speakerEntityId === undefined ? `at ${formatEndpoint(endpoint)}` : `id ${speakerEntityId}`;
    this.agreed = info.capabilities.negotiated;
  }

  understands({ report }: Item): boolean {
    if (report.lsp.extendedFlags?.gmpls && !this.agreed.gmplsReport) return false;
    const capability = CAPABILITY_OF_TYPE.get(report.srp.pathSetupType);
    return capability !== undefined && this.agreed[capability] === true;
  }

  send(message: Message): void {
    if (!this.ended) this.client.send(message);
  }

  close(reason: string, closeReason?: number): void {
    if (!this.ended) this.client.close(reason, closeReason);
    this.end();
  }

  report(item: Item, version: number, { srpId = 0, sync, removed, lsp: extra }: ReportOptions): void {
    if (!this.understands(item)) return;
    const { srp, lsp } = item.report;
    const delegate = item.controller === this.controller && (isLsp(item) || !removed);
    this.sendReport(version, {
      ...item.report,
      // R in the LSP object would remove the LSP that an instruction belongs to, so instructions use the SRP's alone.
      srp: { ...srp, id: srpId, remove: removed && (srpId !== 0 || !isLsp(item)) },
      lsp: {
        ...lsp,
        ...extra,
        delegate,
        sync,
        remove: removed && isLsp(item),
        // RFC 9604 §8: only a PCECC that holds the delegation can allocate a binding label.
        pceAllocation: lsp.pceAllocation && delegate && this.agreed.pcecc,
      },
    });
  }

  sendReport(version: number, report: StateReport): void {
    if (!this.agreed.stateful) return;
    const lsp = this.agreed.dbVersion ? { ...report.lsp, dbVersion: BigInt(version) } : report.lsp;
    this.send({ kind: 'report', reports: [{ ...report, lsp }] });
  }

  /** Resolves once the PCE is taking what we send. */
  async writable(): Promise<void> {
    while (this.client.congested && !this.ended) await new Promise<void>((resolve) => (this.#wake = resolve));
  }

  drained(): void {
    this.#wake?.();
  }

  end(): void {
    this.ended = true;
    this.drained();
  }
}
