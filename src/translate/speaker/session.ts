import { describeError, MESSAGE_TYPE } from '../../engine/beneath.js';
import type { Engine } from '../../engine/engine.js';
import type { HeldInstruction } from '../../engine/peers/instruction-table.js';
import { describeInstruction } from '../../engine/peers/lsp-view.js';
import type { ErrorRecord, Peer } from '../../engine/peers/peer.js';
import type { DataValue } from '../../yang/data.js';
import type {
  RenderedPcepError,
  SessionStateNotification,
  SpeakerSession,
  SpeakerSessionCounters,
  SpeakerSessionInstruction,
} from '../generated/pcegate-speaker.js';
import { numberedList } from '../lazy-list.js';
import { printable, printableSentence } from '../router-text.js';
import { LspEntry } from './lsp.js';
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

/**
 * Most reads pass through a session on their way to one LSP, so whatever takes work waits for a reader. It is a class
 * because an object literal with getters takes several microseconds to make.
 */
export class SessionEntry implements SpeakerSession {
  readonly [member: string]: DataValue | undefined;
  readonly address: string;
  readonly #engine: Engine;
  readonly #peer: Peer;

  constructor(engine: Engine, peer: Peer) {
    this.address = peer.address;
    this.#engine = engine;
    this.#peer = peer;
  }

  get node(): SpeakerSession['node'] {
    return this.#peer.node;
  }

  get state(): SpeakerSession['state'] {
    return renderSessionState(this.#peer).state;
  }

  get synchronized(): SpeakerSession['synchronized'] {
    return this.#peer.ready;
  }

  get reason(): SpeakerSession['reason'] {
    return renderSessionState(this.#peer).reason;
  }

  get since(): SpeakerSession['since'] {
    return timestamp(this.#peer.since);
  }

  get tls(): SpeakerSession['tls'] {
    return this.#peer.info && this.#peer.info.tls !== undefined;
  }

  get 'db-version'(): SpeakerSession['db-version'] {
    return this.#peer.dbVersion?.toString();
  }

  get timers(): SpeakerSession['timers'] {
    if (!this.#peer.info) return undefined;
    const { local, peer } = this.#peer.info.timers;
    return {
      keepalive: local.keepalive,
      'dead-timer': local.deadTimer,
      'peer-keepalive': peer.keepalive,
      'peer-dead-timer': peer.deadTimer,
    };
  }

  get counters(): SpeakerSession['counters'] {
    return renderCounters(this.#peer);
  }

  get 'last-error'(): SpeakerSession['last-error'] {
    const { lastError } = this.#peer;
    return lastError && { ...renderError(lastError), time: timestamp(lastError.time) };
  }

  get capabilities(): SpeakerSession['capabilities'] {
    if (!this.#peer.info) return undefined;
    const { local, peer, negotiated } = this.#peer.info.capabilities;
    return {
      local: renderCapabilities(local),
      peer: renderCapabilities(peer),
      negotiated: renderCapabilities(negotiated),
    };
  }

  get 'lsp-count'(): SpeakerSession['lsp-count'] {
    return this.#peer.lsps.byId.size;
  }

  get 'instruction-count'(): SpeakerSession['instruction-count'] {
    return this.#peer.instructions.byId.size;
  }

  get lsp(): SpeakerSession['lsp'] {
    return numberedList(this.#peer.lsps.byId, (lsp) => new LspEntry(lsp));
  }

  get instruction(): SpeakerSession['instruction'] {
    return numberedList(this.#peer.instructions.byId, (held) => renderInstruction(this.#engine, this.#peer, held));
  }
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

function renderInstruction({ paths }: Engine, peer: Peer, held: HeldInstruction): SpeakerSessionInstruction {
  const { cci, lsp } = held;
  const name = cci.kind === 'label' ? lsp.name : (cci.name ?? lsp.name);
  return {
    'cc-id': cci.id,
    foreign: paths.sweeper.isForeign(peer, held),
    'plsp-id': lsp.plspId,
    source: lsp.identifiers?.sender,
    name: name && printable(name),
    ...(cci.kind === 'label' && { [cci.out ? 'out-label' : 'in-label']: cci.label }),
    description: printableSentence(describeInstruction(held)),
  };
}
