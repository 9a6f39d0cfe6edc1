import { describeError, MESSAGE_TYPE } from '../../engine/beneath.js';
import type { Engine } from '../../engine/engine.js';
import type { HeldInstruction } from '../../engine/peers/instruction-table.js';
import { describeInstruction, viewLsp, viewPath, type PathView } from '../../engine/peers/lsp-view.js';
import type { ErrorRecord, Peer } from '../../engine/peers/peer.js';
import type { ReportedLsp } from '../../engine/peers/reported-lsp.js';
import type {
  RenderedPcepError,
  RenderedReportedPath,
  SessionStateNotification,
  SpeakerSession,
  SpeakerSessionCounters,
  SpeakerSessionInstruction,
  SpeakerSessionLsp,
} from '../generated/pcegate-speaker.js';
import { numberedList } from '../lazy-list.js';
import { printable, printableSentence } from '../router-text.js';
import { renderCapabilities } from './settings.js';

export function renderSessionState(peer: Peer): SessionStateNotification & { address: string } {
  return {
    address: peer.address,
    node: peer.node,
    state: peer.connected ? 'up' : 'down',
    synchronized: peer.ready,
    reason: printableSentence(peer.downReason),
  };
}

/** Most reads pass through a session on their way to one LSP, so whatever takes work waits for a reader. */
export function renderSession(engine: Engine, peer: Peer): SpeakerSession {
  const { info, lastError, lsps, instructions } = peer;
  return {
    ...renderSessionState(peer),
    get since() {
      return timestamp(peer.since);
    },
    tls: info && info.tls !== undefined,
    'db-version': peer.dbVersion?.toString(),
    timers: info && {
      keepalive: info.timers.local.keepalive,
      'dead-timer': info.timers.local.deadTimer,
      'peer-keepalive': info.timers.peer.keepalive,
      'peer-dead-timer': info.timers.peer.deadTimer,
    },
    get counters() {
      return renderCounters(peer);
    },
    get 'last-error'() {
      return lastError && { ...renderError(lastError), time: timestamp(lastError.time) };
    },
    get capabilities() {
      if (!info) return undefined;
      const { local, peer: remote, negotiated } = info.capabilities;
      return {
        local: renderCapabilities(local),
        peer: renderCapabilities(remote),
        negotiated: renderCapabilities(negotiated),
      };
    },
    'lsp-count': lsps.byId.size,
    'instruction-count': instructions.byId.size,
    lsp: numberedList(lsps.byId, renderLsp),
    instruction: numberedList(instructions.byId, (held) => renderInstruction(engine, held)),
  };
}

export function renderError({ direction, code }: ErrorRecord): RenderedPcepError {
  return { direction, 'error-type': code.type, 'error-value': code.value, message: describeError(code) };
}

function timestamp(milliseconds: number): string {
  return new Date(milliseconds).toISOString().replace('Z', '+00:00');
}

function renderCounters({ statistics }: Peer): SpeakerSessionCounters | undefined {
  if (!statistics) return undefined;
  const { sent, received } = statistics;
  const message = Object.entries({ ...MESSAGE_TYPE, unknown: 0 })
    .filter(([, code]) => sent.messages[code] ?? received.messages[code])
    .map(([type, code]) => ({
      type,
      sent: String(sent.messages[code] ?? 0),
      received: String(received.messages[code] ?? 0),
    }));
  return { message };
}

function renderLsp(lsp: ReportedLsp): SpeakerSessionLsp {
  const view = viewLsp(lsp);
  return {
    'plsp-id': lsp.plspId,
    name: lsp.name && printable(lsp.name),
    delegated: lsp.delegated,
    'pce-initiated': lsp.created,
    creator: view.creator && printable(view.creator),
    administrative: view.administrative,
    'setup-type': view.setupType,
    source: view.identifiers?.sender,
    destination: view.identifiers?.endpoint,
    'tunnel-id': view.identifiers?.tunnelId,
    'lsp-id': lsp.lspId,
    ...renderPath(view),
    error: view.error,
    'binding-label': view.bindingLabels,
    attribute: view.attributes.map((text) => printableSentence(text) ?? ''),
    'other-path': lsp.otherPaths?.map((path) => ({ 'lsp-id': path.lspId ?? 0, ...renderPath(viewPath(path)) })),
  };
}

function renderPath({ operational, route, actualRoute, bandwidth, actualBandwidth }: PathView): RenderedReportedPath {
  return {
    operational,
    route,
    'actual-route': actualRoute,
    bandwidth: bandwidth?.toString(),
    'actual-bandwidth': actualBandwidth?.toString(),
  };
}

function renderInstruction({ paths }: Engine, held: HeldInstruction): SpeakerSessionInstruction {
  const { cci, lsp } = held;
  const name = cci.kind === 'label' ? lsp.name : (cci.name ?? lsp.name);
  return {
    'cc-id': cci.id,
    foreign: paths.sweeper.isForeign(held),
    'plsp-id': lsp.plspId,
    source: lsp.identifiers?.sender,
    name: name && printable(name),
    ...(cci.kind === 'label' && { [cci.out ? 'out-label' : 'in-label']: cci.label }),
    description: printableSentence(describeInstruction(held)),
  };
}
