import {
  EncodeError,
  ERROR,
  NOTIFICATION,
  PATH_SETUP_TYPE,
  type ErrorCode,
  type Notification,
  type NotificationMessage,
  type PathReply,
  type RequestMessage,
  type Rp,
} from '../../pcep/index.js';
import type { Network } from '../network/network.js';
import type { Peer } from '../peers/peer.js';
import type { LspKind } from '../router-lsps/kind.js';
import type { RouterLsps } from '../router-lsps/router-lsps.js';
import { SECOND } from '../settings.js';
import { Slices } from '../slices.js';
import { Computer } from './compute.js';
import { Inbox } from './inbox.js';
import { refusalOf, refusalOfSet } from './refusal.js';

/** As RFC 5440 Appendix B recommends. */
const SYNC_TIMER = 60 * SECOND;
const COMPUTATIONS_PER_TURN = 32;
/** A set is computed in one turn, and its diversity takes work for every pair. */
const MAX_SET_SIZE = 64;
/** For all routers together. A router with nothing waiting is served all the same. */
const MAX_WAITING = 100_000;

/** Answers PCReq messages (RFC 5440). Routers take turns, so that one with many requests does not hold up the rest. */
export class PathRequests {
  readonly #inboxes = new Map<Peer, Inbox>();
  readonly #turns: Slices<Peer>;
  readonly #computer: Computer;
  #waiting = 0;

  constructor(
    private readonly network: Network,
    routerLsps: RouterLsps,
    private readonly kinds: readonly LspKind[],
  ) {
    this.#computer = new Computer(network, routerLsps);
    this.#turns = new Slices(network.clock, COMPUTATIONS_PER_TURN, (peer) =>
      this.#with(peer, (inbox) => peer.contain(() => this.#serve(peer, inbox))),
    );
    network.events.on('message', (peer, message) =>
      this.#with(peer, (inbox) =>
        message.kind === 'request' ? this.#receive(peer, inbox, message) : cancel(inbox, message),
      ),
    );
    network.events.on('session', (peer) => {
      const inbox = peer.connected ? undefined : this.#inboxes.get(peer);
      if (!inbox) return;
      for (const { timer } of inbox.sets.values()) timer.cancel();
      this.#waiting -= load(inbox);
      this.#inboxes.delete(peer);
    });
  }

  /** How many requests have no answer yet. */
  get backlog(): number {
    return this.#waiting;
  }

  /** Runs a change to a router's inbox, and keeps the books. */
  #with(peer: Peer, change: (inbox: Inbox) => void): void {
    const inbox = this.#inboxes.get(peer) ?? new Inbox();
    this.#waiting -= load(inbox);
    change(inbox);
    this.#waiting += load(inbox);
    if (inbox.overloaded && load(inbox) <= this.#room() / 2) {
      inbox.overloaded = false;
      notify(peer, NOTIFICATION.noLongerOverloaded);
    }
    if (load(inbox) > 0) this.#inboxes.set(peer, inbox);
    else this.#inboxes.delete(peer);
    if (inbox.ready.size > 0) this.#turns.add(peer);
  }

  #room(): number {
    const limit = this.network.settings.speaker.limits.pathRequestsPerRouter;
    return Math.min(limit, Math.max(MAX_WAITING - this.#waiting, 1));
  }

  #receive(peer: Peer, inbox: Inbox, { sets = [], requests }: RequestMessage): void {
    const refusals = new Map<number, ErrorCode>();
    const shed = new Set<number>();
    for (const set of sets) {
      const ids = set.svec.requestIds;
      const joined = [...new Set(ids.flatMap((id) => inbox.sets.get(id) ?? []))];
      const size = new Set([...ids, ...joined.flatMap((other) => [...other.ids])]).size;
      const tooLarge = size > MAX_SET_SIZE || joined.some(({ svecs }) => svecs.length > MAX_SET_SIZE);
      const refusal = tooLarge ? ERROR.unsupportedParameter : refusalOfSet(set);
      if (refusal) for (const id of ids) refusals.set(id, refusal);
      else if (load(inbox) + ids.filter((id) => !inbox.sets.has(id)).length > this.#room())
        for (const id of ids) shed.add(id);
      else
        inbox.tie(set.svec, (expired) => this.network.clock.after(SYNC_TIMER, () => this.#expire(peer, expired().ids)));
    }

    const dropped: Rp[] = [];
    for (const entry of requests) {
      const { id, pathSetupType: setupType = PATH_SETUP_TYPE.rsvpTe } = entry.rp;
      const lsp = { peer, setupType, entry };
      const kind = this.kinds.find((each) => each.takes(lsp));
      const refusal = entry.refusal
        ? entry.refusal
        : (refusals.get(id) ?? refusalOf(entry, peer) ?? kind?.refusal?.(lsp));
      if (entry.refusal || refusal || !kind) {
        peer.sendError(refusal ?? ERROR.unsupportedObjectType, `path request ${id} cannot be served`, { rp: { id } });
        refusals.set(id, refusal ?? ERROR.unsupportedObjectType);
      } else if (shed.has(id) || (!inbox.sets.has(id) && load(inbox) >= this.#room())) dropped.push({ id });
      else inbox.add({ peer, setupType, entry, kind });
    }
    for (const id of refusals.keys()) if (inbox.sets.has(id)) abandonSet(peer, inbox, id);
    if (dropped.length === 0) return;
    if (!inbox.overloaded) this.network.log.warn({ peer: peer.name, limit: 'path-requests-per-router' }, 'overloaded');
    inbox.overloaded = true;
    notify(peer, NOTIFICATION.overloaded, dropped);
  }

  #expire(peer: Peer, [id = 0]: Iterable<number>): void {
    this.#with(peer, (inbox) => abandonSet(peer, inbox, id));
  }

  #serve(peer: Peer, inbox: Inbox): void {
    const [id] = inbox.ready;
    if (id === undefined) return;
    const { asked, svecs } = inbox.take(id);
    const replies =
      asked.length > 1 ? this.#computer.together(asked, svecs) : asked.map((one) => this.#computer.alone(one));
    for (const reply of replies) send(peer, reply);
  }
}

/** The requests that wait, and those that a set still waits for. */
function load({ requests, sets }: Inbox): number {
  return Math.max(requests.size, sets.size);
}

/** RFC 5440 §7.14. */
function cancel(inbox: Inbox, { notifications }: NotificationMessage): void {
  const { type, value } = NOTIFICATION.pccCancelsRequests;
  for (const { codes, rps = [] } of notifications) {
    if (codes.some((code) => code.type === type && code.value === value)) for (const { id } of rps) inbox.cancel(id);
  }
}

/** A set with a request that is refused, or that never came, is cancelled as a whole (RFC 5440 §7.13.3). */
function abandonSet(peer: Peer, inbox: Inbox, id: number): void {
  const { asked, missing } = inbox.take(id);
  const code = { ...ERROR.synchronizedRequestMissing, missingRequests: missing };
  peer.send({ kind: 'error', errors: [{ codes: [code], rps: asked.map(({ entry }) => ({ id: entry.rp.id })) }] });
  peer.noteError('sent', code, `a synchronised set lacks request ${missing.join(', ')}`);
}

function notify(peer: Peer, code: Notification, rps?: readonly Rp[]): void {
  peer.send({ kind: 'notification', notifications: [{ codes: [code], rps }] });
}

/** A reply can outgrow a message, since it repeats objects of its request. */
function send(peer: Peer, reply: PathReply): void {
  try {
    peer.send({ kind: 'reply', replies: [reply] });
  } catch (error) {
    if (!(error instanceof EncodeError)) throw error;
    peer.send({ kind: 'reply', replies: [{ rp: reply.rp, noPath: {} }] });
  }
}
