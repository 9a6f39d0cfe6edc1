import type { Engine } from '../../engine/engine.js';
import type { Peer } from '../../engine/peers/peer.js';
import { MESSAGE_TYPE } from '../../pcep/index.js';
import { DIRECTIONS, emptyStatistics, type Tally } from '../../session/info.js';
import type { Transport } from '../../session/transport.js';
import { sumOf, type Instruments, type Sample } from './instruments.js';

const MESSAGE_TYPES = Object.entries({ ...MESSAGE_TYPE, unknown: 0 });

/** The transport outlasts each engine, so its totals survive a failover. Returns what to call before each scrape. */
export function addSessionMetrics(
  add: Instruments,
  transport: Transport,
  engine: () => Engine | undefined,
): () => void {
  let [load, totals] = [transport.load(), emptyStatistics()];
  const overPeers = (measure: (peer: Peer) => number): number => sumOf(engine()?.network.peers.all.values(), measure);
  const eachWay = (samples: (tally: Tally) => Sample[]) => (): Sample[] =>
    DIRECTIONS.flatMap((direction) =>
      samples(totals[direction]).map(([labels, value]): Sample => [{ direction, ...labels }, value]),
    );

  const sessions = (): Sample[] => {
    const connected = overPeers((peer) => Number(peer.connected));
    const up = overPeers((peer) => Number(peer.ready));
    const counts = { opening: Math.max(load.sessions - connected, 0), synchronizing: connected - up, up };
    return Object.entries(counts).map(([state, count]) => [{ state }, count]);
  };
  const messages = eachWay((tally) => MESSAGE_TYPES.map(([type, code]) => [{ type }, tally.messages[code] ?? 0]));
  const errors = eachWay((tally) =>
    Object.entries(tally.errors).map(([code, count]) => {
      const [type = '', value = ''] = code.split('/');
      return [{ error_type: type, error_value: value }, count];
    }),
  );
  const bytes = eachWay((tally) => [[{}, tally.bytes]]);
  const lsps = (): number => overPeers((peer) => peer.lsps.byId.size);
  const instructions = (): number => overPeers((peer) => peer.instructions.byId.size);
  const requests = (): number => overPeers((peer) => peer.requests.backlog);

  add.gauge('sessions', 'PCEP sessions.', sessions, ['state']);
  add.counter('sessions_ended_total', 'Connections that were admitted and have ended.', () => load.endedSessions);
  add.counter('refused_connections_total', 'Connections that were turned away.', () => load.refusedConnections);
  add.counter('pcep_messages_total', 'PCEP messages.', messages, ['direction', 'type']);
  add.counter('pcep_errors_total', 'PCEP-ERROR objects.', errors, ['direction', 'error_type', 'error_value']);
  add.counter('pcep_bytes_total', 'Bytes of PCEP messages.', bytes, ['direction']);
  add.counter('pcep_malformed_messages_total', 'Messages that could not be read.', () => totals.malformed);
  add.gauge('reported_lsps', 'LSPs that routers report.', lsps);
  add.gauge('reported_instructions', 'Central control instructions that routers report.', instructions);
  add.gauge('pending_requests', 'Requests to routers, queued or unanswered.', requests);
  add.gauge('waiting_sessions', 'Sessions whose input waits for the engine.', () => load.waitingSessions);
  add.gauge('unsent_bytes', 'Bytes that wait for routers to take them.', () => load.unsentBytes);
  add.counter('worker_restarts_total', 'Session workers that died and were replaced.', () => load.workerRestarts);
  return () => ([load, totals] = [transport.load(), transport.totals()]);
}
