import { SETUP_WAIT_MS } from '../../../engine/beneath.js';
import type { Engine } from '../../../engine/engine.js';
import { resync } from '../../../engine/operations.js';
import type { Peer } from '../../../engine/peers/peer.js';
import { RETENTION } from '../../../engine/peers/peers.js';
import { SECOND } from '../../../engine/settings.js';
import type { DataObject } from '../../../yang/data.js';
import type { Path, Step } from '../../../yang/path.js';
import type { Binding, BindingContext } from '../../binding.js';
import { mapList } from '../../lazy-list.js';
import { renderCapabilities } from './capabilities.js';
import { Histories } from './history.js';
import { changedKeys, lspList } from './lsp-db.js';
import { INITIATOR, renderPeer } from './peer.js';

const ROOT = 'ietf-pcep:pcep';
const ENTITY: Path = [{ member: ROOT }, { member: 'entity' }];
const LSP_DB: Path = [...ENTITY, { member: 'lsp-db' }];
const DB_VERSION: Path = [{ member: 'sessions' }, { member: 'session', key: INITIATOR }, { member: 'recv-db-ver' }];

const MAX_UINT8 = 0xff;
const MAX_UINT32 = 0xffffffff;

/** We accept any workable timers and never hold back a notification. We never dial, but the back-off is mandatory. */
const FIXED = {
  enabled: true,
  role: 'pce',
  'admin-status': true,
  'oper-status': 'oper-status-up',
  'init-back-off-timer': 1,
  'max-back-off-timer': 1,
  'open-wait-timer': SETUP_WAIT_MS / SECOND,
  'keep-wait-timer': SETUP_WAIT_MS / SECOND,
  'allow-negotiation': true,
  'min-keepalive-timer': 0,
  'max-keepalive-timer': MAX_UINT8,
  'min-dead-timer': 0,
  'max-dead-timer': MAX_UINT8,
  'pcep-notification-max-rate': MAX_UINT32,
};

/** The speaker as RFC 9826 models it. */
export function bindIetfPcep(context: BindingContext): Binding {
  const { engine } = context;
  const { peers, clock } = engine.network;
  const histories = new Histories(clock.now());
  const lists = {
    'lsp-db': { lsp: lspList(peers.all) },
    peers: { peer: mapList(peers.all, (peer) => renderPeer(peer, histories.of(peer))) },
  };
  // Each change that a subscriber is told of passes through the entity, so it is not rendered anew for each.
  const state = { entity: { ...renderSettings(engine), ...lists } };
  engine.network.events.on('settings', () => {
    const settings = renderSettings(engine);
    state.entity = { ...settings, ...lists };
    for (const member of Object.keys(settings)) context.stateChanged([...ENTITY, { member }]);
  });
  publishChanges(context, histories);
  const operations = { 'ietf-pcep:trigger-resync': ({ pcc }: { pcc: string }) => resync(engine, pcc) };
  return { root: ROOT, state, operations };
}

function renderSettings({ network: { settings, entityId }, address }: Engine): DataObject {
  const { timers, capabilities } = settings.forPeer();
  const { requestTimeout, limits } = settings.speaker;
  return {
    ...FIXED,
    addr: [address],
    'speaker-entity-id': entityId,
    capabilities: renderCapabilities(capabilities),
    'keepalive-timer': timers.keepalive,
    'dead-timer': timers.deadTimer,
    'request-timer': requestTimeout,
    'max-sessions': limits.sessions,
    'max-unknown-reqs': limits.unknownMessages,
    'max-unknown-msgs': limits.unknownMessages,
    'stateful-parameter': { 'state-timeout': RETENTION / SECOND },
  };
}

function publishChanges(context: BindingContext, histories: Histories): void {
  const { events, clock } = context.engine.network;
  const markPeer = ({ address }: Peer, ...steps: Step[]): void =>
    context.stateChanged([...ENTITY, { member: 'peers' }, { member: 'peer', key: address }, ...steps]);

  events.on('session', (peer) => {
    const history = histories.of(peer);
    const change = history.follow(peer, clock.now());
    markPeer(peer);
    if (!change) return;
    context.notify(`ietf-pcep:pcep-session-${change}`, {
      'peer-addr': peer.address,
      'session-initiator': INITIATOR,
      // A session that goes down is described as it was.
      'state-last-change': history.upTime,
      state: 'session-up',
    });
  });
  events.on('lsp', (peer, change) => {
    if (!context.isWatched(ENTITY)) return;
    for (const key of changedKeys(peer, change)) context.stateChanged([...LSP_DB, { member: 'lsp', key }]);
    if (peer.dbVersion !== undefined) markPeer(peer, ...DB_VERSION);
  });
  events.on('instruction', (peer) => {
    if (peer.dbVersion !== undefined && context.isWatched(ENTITY)) markPeer(peer, ...DB_VERSION);
  });
}
