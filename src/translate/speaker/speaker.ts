import { RateLimit } from '../../engine/beneath.js';
import * as operate from '../../engine/operations.js';
import type { Peer } from '../../engine/peers/peer.js';
import type { Applied, Binding, BindingContext, Handlers } from '../binding.js';
import type { Operations, Speaker, SpeakerPeer, SpeakerSession, SpeakerView } from '../generated/pcegate-speaker.js';
import { mapList } from '../lazy-list.js';
import { renderError, renderSessionState, SessionEntry } from './session.js';
import { toPeerSettings, toSpeakerSettings } from './settings.js';

export const SPEAKER = 'pcegate-speaker:speaker';

/** For one router. Its flood of errors would otherwise overflow every subscriber's queue. */
const MAX_ERROR_NOTIFICATIONS_PER_MINUTE = 1000;

export function bindSpeaker(context: BindingContext): Binding {
  const { engine } = context;
  const { peers, settings, entityId } = engine.network;
  publishChanges(context);

  const state: SpeakerView = {
    'entity-id': entityId,
    session: mapList(peers.all, (peer) => new SessionEntry(engine, peer)),
  };

  function apply(records: readonly Applied[]): void {
    for (const { list, key, data } of records) {
      if (list === undefined) settings.speaker = toSpeakerSettings(data as Speaker);
      else if (data) settings.peers.set(key, toPeerSettings(data as SpeakerPeer));
      else settings.peers.delete(key);
    }
    engine.network.events.emit('settings');
    peers.review();
    engine.paths.scheduler.wakeStuck();
  }

  const operations: Handlers<Operations> = {
    async 'pcegate-speaker:update-lsp'({ address, 'plsp-id': plspId, via, bandwidth }) {
      const size = bandwidth === undefined ? undefined : Number(bandwidth);
      return { route: await operate.updateLsp(engine, address, plspId, via, size) };
    },
    'pcegate-speaker:request-control': (input) => operate.requestControl(engine, input.address, input['plsp-id']),
    'pcegate-speaker:return-delegation': (input) => operate.returnDelegation(engine, input.address, input['plsp-id']),
    'pcegate-speaker:resync': (input) => operate.resync(engine, input.address, input['plsp-id']),
    'pcegate-speaker:clear-session': (input) => operate.clearSession(engine, input.address),
    'pcegate-speaker:remove-foreign': ({ address, 'plsp-id': plspId, 'cc-id': ccId }) =>
      plspId === undefined
        ? operate.removeForeignInstructions(engine, address, ccId)
        : operate.removeForeignLsp(engine, address, plspId),
  };
  return { root: SPEAKER, state, apply, operations };
}

function publishChanges(context: BindingContext): void {
  const { events, peers } = context.engine.network;
  const [root, sessions] = [{ member: SPEAKER }, { member: 'session' }];
  /** Marks one member of a session, or one entry of it. */
  const marker = (member: keyof SpeakerSession): ((peer: Peer, id?: number) => void) => {
    const anywhere = [root, sessions, { member }];
    return ({ address }, id) => {
      if (!context.isWatched(anywhere)) return;
      context.stateChanged([root, { member: 'session', key: address }, { member, key: id?.toString() }]);
    };
  };
  const mark = {
    lsp: marker('lsp'),
    lspCount: marker('lsp-count'),
    instruction: marker('instruction'),
    instructionCount: marker('instruction-count'),
    dbVersion: marker('db-version'),
    lastError: marker('last-error'),
  };

  events.on('session', (peer) => {
    context.stateChanged([root, { member: 'session', key: peer.address }]);
    if (peers.all.has(peer.address)) context.notify('pcegate-speaker:session-state', renderSessionState(peer));
  });
  events.on('lsp', (peer, { lsp }) => {
    mark.lsp(peer, lsp.plspId);
    mark.lspCount(peer);
    if (peer.dbVersion !== undefined) mark.dbVersion(peer);
  });
  events.on('instruction', (peer, { id }) => {
    mark.instruction(peer, id);
    mark.instructionCount(peer);
    if (peer.dbVersion !== undefined) mark.dbVersion(peer);
  });
  const errorRates = new WeakMap<Peer, RateLimit>();
  events.on('pcepError', (peer, error) => {
    mark.lastError(peer);
    const rate = errorRates.get(peer) ?? new RateLimit(MAX_ERROR_NOTIFICATIONS_PER_MINUTE + 1);
    errorRates.set(peer, rate);
    if (rate.reached(error.time)) return;
    context.notify('pcegate-speaker:pcep-error', { address: peer.address, node: peer.node, ...renderError(error) });
  });
}
