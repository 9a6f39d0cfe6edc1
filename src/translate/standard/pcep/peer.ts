import { MESSAGE_TYPE, type SessionInfo, type SessionStatistics } from '../../../engine/beneath.js';
import type { Peer, SyncPhase } from '../../../engine/peers/peer.js';
import type { DataObject } from '../../../yang/data.js';
import { printable } from '../../router-text.js';
import { renderCapabilities } from './capabilities.js';
import { WRAP, type History } from './history.js';

/** It is always the router that connects. */
export const INITIATOR = 'remote';

const STATS = 'ietf-pcep-stats:stats';
const UNKNOWN_TYPE = 0;

const SYNC_STATES: Record<SyncPhase, string> = {
  untriggered: 'pending',
  full: 'ongoing',
  incremental: 'ongoing',
  done: 'finished',
};

export function renderPeer(peer: Peer, history: History): DataObject {
  const { info, connected } = peer;
  const offered = info?.capabilities.peer;
  return {
    addr: peer.address,
    role: 'pcc',
    description: peer.node,
    get capabilities() {
      return offered && renderCapabilities(offered, offered.maxSidDepth !== undefined);
    },
    msd: offered?.maxSidDepth,
    // Mandatory, though only a PCC chooses among its peers.
    'delegation-pref': 0,
    'discontinuity-time': history.knownSince,
    'initiate-session': false,
    'session-exists': connected,
    'session-up-time': history.upTime,
    'session-fail-time': history.failTime,
    'session-fail-up-time': history.failUpTime,
    get sessions() {
      return { session: connected && info ? [renderSession(peer, info, history)] : [] };
    },
    get [STATS]() {
      return {
        ...renderCounters(history.knownSince, history.ended, connected ? peer.statistics : undefined),
        'sess-setup-ok': history.setups % WRAP,
        'sess-setup-fail': history.failedSetups % WRAP,
      };
    },
  };
}

function renderSession(peer: Peer, { timers, sessionId, peerOpen }: SessionInfo, { upTime }: History): DataObject {
  return {
    initiator: INITIATOR,
    role: 'pcc',
    'state-last-change': upTime,
    state: 'session-up',
    'local-id': sessionId,
    'remote-id': peerOpen.sessionId,
    'keepalive-timer': timers.local.keepalive,
    'peer-keepalive-timer': timers.peer.keepalive,
    'dead-timer': timers.local.deadTimer,
    'peer-dead-timer': timers.peer.deadTimer,
    'lspdb-sync': peer.capabilities.stateful ? SYNC_STATES[peer.sync] : undefined,
    'recv-db-ver': peer.dbVersion?.toString(),
    'speaker-entity-id': peerOpen.speakerEntityId && printable(peerOpen.speakerEntityId),
    get [STATS]() {
      return renderCounters(upTime, peer.statistics);
    },
  };
}

function renderCounters(since: number | undefined, ...parts: (SessionStatistics | undefined)[]): DataObject {
  const count = (pick: (part: SessionStatistics) => number | undefined): number =>
    parts.reduce((sum, part) => sum + ((part && pick(part)) ?? 0), 0) % WRAP;
  const sent = (type: number): number => count((part) => part.sent.messages[type]);
  const received = (type: number): number => count((part) => part.received.messages[type]);
  return {
    'discontinuity-time': since,
    'pcerr-sent': sent(MESSAGE_TYPE.error),
    'pcerr-rcvd': received(MESSAGE_TYPE.error),
    'pcntf-sent': sent(MESSAGE_TYPE.notification),
    'pcntf-rcvd': received(MESSAGE_TYPE.notification),
    'keepalive-sent': sent(MESSAGE_TYPE.keepalive),
    'keepalive-rcvd': received(MESSAGE_TYPE.keepalive),
    'unknown-rcvd': received(UNKNOWN_TYPE),
    'corrupt-rcvd': count(({ malformed }) => malformed),
    stateful: {
      pcc: { 'pcrpt-rcvd': received(MESSAGE_TYPE.report), 'pcupd-sent': sent(MESSAGE_TYPE.update) },
      initiation: { pcc: { 'pcinitiate-sent': sent(MESSAGE_TYPE.initiate) } },
    },
  };
}
