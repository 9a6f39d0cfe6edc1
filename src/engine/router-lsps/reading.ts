import { OPERATIONAL, type StateReport } from '../../pcep/index.js';
import { addressBook } from '../network/address-book.js';
import { shareClaims, type Claim } from '../network/claims.js';
import type { Network } from '../network/network.js';
import { trace, type Trace } from '../network/trace.js';
import { toBitsPerSecond } from '../network/wire.js';
import type { Peer } from '../peers/peer.js';
import type { ReportedLsp, ReportedPath } from '../peers/reported-lsp.js';
import type { Described, LspKind } from './kind.js';

/** A reported LSP in terms of the topology. It is worked out when needed, and not kept. */
export interface Reading extends Described {
  readonly entry: StateReport;
  readonly kind: LspKind;
  readonly source: string;
  readonly destination?: string;
  /** Where its newest path runs, or is meant to. Undefined if it has none, or the topology does not show it. */
  readonly path?: Trace;
  /** What all of its paths hold together. */
  readonly claims: readonly Claim[];
  /** Whether a change to a link that it does not claim can matter to it. */
  readonly elastic: boolean;
}

export function read(network: Network, kinds: readonly LspKind[], peer: Peer, lsp: ReportedLsp): Reading | undefined {
  const { topology } = network;
  const source = peer.node;
  if (source === undefined) return undefined;
  const entry = lsp.report;
  const described = { peer, setupType: lsp.setupType, entry };
  const kind = kinds.find((each) => each.takes(described));
  if (!kind) return undefined;
  const book = addressBook(topology);
  const { sender, endpoint = entry.endpoints?.destination } = entry.lsp.identifiers ?? {};
  // A router may report an LSP that only passes through it, or ends at it.
  if (sender !== undefined && (book.at(sender)?.node ?? source) !== source) return undefined;
  const named = endpoint === undefined ? undefined : book.at(endpoint)?.node;

  const follow = (path: ReportedPath, report: StateReport): { traced?: Trace; claims: Claim[] } => {
    for (const hops of [report.rro?.hops ?? [], report.ero?.hops ?? []]) {
      const traced = trace(topology, source, hops, named);
      if (!traced) continue;
      // A path that is down reserves nothing, but a change to its links still matters to it.
      const bandwidth = path.operational === OPERATIONAL.down ? 0 : toBitsPerSecond(path.bytesPerSecond);
      return { traced, claims: kind.held({ ...described, entry: report }, traced, hops, bandwidth, network) };
    }
    return { claims: [] };
  };
  const paths = [follow(lsp, entry), ...(lsp.otherPaths ?? []).map((other) => follow(other, other.report))];
  const path = paths[0]?.traced;
  return {
    peer,
    setupType: lsp.setupType,
    entry,
    kind,
    source,
    // An SR report need not say where it ends.
    destination: endpoint === undefined ? path?.route.at(-1)?.to : named,
    path,
    claims: shareClaims(paths.map(({ claims }) => claims)),
    elastic: paths.some(({ traced }) => traced?.elastic ?? true),
  };
}
