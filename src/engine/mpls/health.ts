import { describeLspError, OPERATIONAL, type Hop } from '../../pcep/index.js';
import type { Network } from '../network/network.js';
import { trace } from '../network/trace.js';
import { toBandwidth } from '../network/wire.js';
import type { Design, Health } from '../paths/technology.js';
import type { ReportedPath } from '../peers/reported-lsp.js';

/** 1 kb/s in bytes, and the error of a 32-bit float. */
const ROUNDING = 125;
const ROUNDING_SHARE = 2 ** -20;

interface Signalled {
  readonly lspName: string;
  readonly hops: readonly Hop[];
  readonly bandwidth: number;
}

/**
 * For an LSP that is up. A head end answers an update at once and signals afterwards, so the path that is up may still
 * be the old one, and stays so if the signalling fails (RFC 8231 §5.8.3).
 */
export function signalledHealth(design: Design<Signalled>, network: Network): Health | undefined {
  const [node = ''] = design.nodes;
  const lsp = network.peers.ofNode(node)?.lsps.named(design.detail.lspName);
  if (!lsp) return undefined;
  const all = [lsp, ...(lsp.otherPaths ?? [])];
  // Routers round and adjust bandwidth, so the size only tells the two paths of a resizing apart.
  const sized = all.length > 1 || lsp.abandonedFor ? all.filter((path) => hasSize(design.detail, path)) : all;
  const paths = sized.filter((path) => hasRoute(design, path, network));
  const working = paths.find((path) => path.isPathUp);
  const errorCode = (working ?? paths[0] ?? lsp).report.lsp.errorCode ?? (working ? undefined : lsp.abandonedFor);
  const error = errorCode ? describeLspError(errorCode) : undefined;
  if (working)
    return error ? { status: 'up', reason: `${node} reports the LSP up, with an error: ${error}` } : undefined;
  if (error) return { status: 'failed', reason: `${node} could not signal the route: ${error}` };
  const signalling = paths.some(({ operational }) => operational !== OPERATIONAL.goingDown);
  if (signalling) return { status: 'pending', reason: `waiting for ${node} to signal the route` };
  return { status: 'pending', reason: `${node} reports the LSP on another route`, drifted: true };
}

function hasSize({ bandwidth }: Signalled, { bytesPerSecond }: ReportedPath): boolean {
  const wanted = toBandwidth(bandwidth).bytesPerSecond;
  return bytesPerSecond === 0 || Math.abs(bytesPerSecond - wanted) <= ROUNDING + wanted * ROUNDING_SHARE;
}

/** A router may leave the ERO out of its report, or name the same hops in another way. */
function hasRoute({ nodes, links, detail }: Design<Signalled>, path: ReportedPath, { topology }: Network): boolean {
  const hops = path.report.ero?.hops ?? [];
  if (hops.length === 0 || spell(hops) === spell(detail.hops)) return true;
  const route = hops[0]?.kind === 'segment' ? undefined : trace(topology, nodes[0] ?? '', hops)?.route;
  return route?.length === links.length && route.every(({ link }, i) => link.name === links[i]);
}

function spell(hops: readonly Hop[]): string {
  return JSON.stringify(hops, ['label', 'address', 'routerId', 'interfaceId']);
}
