// Routers that only report SR LSPs of their own. They send ready-made bytes, so they take little from the controller.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect } from 'node:net';
import { encodeMessage, Framer, messageKind, METRIC_TYPE, OPERATIONAL, PATH_SETUP_TYPE } from 'pcegate/pcep';
import { defer, deferred, eventually } from './cleanup.js';
import { SESSIONS } from './controller.js';
import { timed } from './figures.js';
import { countEntries } from './gnmi.js';

const FIRST_SID = 20_000;
const SEGMENTS = 5;
const KEEPALIVE_SECONDS = 30;
/** Below the kernel's usual limit on a listener's queue, past which a connection waits a second to try again. */
const CONNECTING_AT_ONCE = 500;

export const KEEPALIVE = encodeMessage({ kind: 'keepalive' });
export const OPEN = encodeMessage({
  kind: 'open',
  open: {
    keepalive: KEEPALIVE_SECONDS,
    deadTimer: 4 * KEEPALIVE_SECONDS,
    sessionId: 1,
    stateful: { update: true, instantiation: true },
    pathSetup: { types: [PATH_SETUP_TYPE.sr], sr: { maxSidDepth: 10 } },
  },
});
const END_OF_SYNC = encodeMessage({ kind: 'report', reports: [{ lsp: { plspId: 0 }, ero: { hops: [] } }] });

export const range = (count) => Array.from({ length: count }, (_, index) => index);
export const addressOf = (router) => `127.2.${Math.floor(router / 250)}.${(router % 250) + 1}`;
export const lspName = (router, plspId) => `router-${router}-policy-${plspId}`;

/** A ring of routers, each with a node SID. */
export function ringOf(routers) {
  const end = (router) => ({ node: `r${router % routers}` });
  return {
    node: range(routers).map((i) => ({ name: `r${i}`, 'router-id': addressOf(i), 'node-sid': FIRST_SID + i })),
    link: routers > 1 ? range(routers).map((i) => ({ name: `l${i}`, a: end(i), z: end(i + 1) })) : [],
  };
}

/** An SR policy of five node SIDs along the ring. `state` overrides fields of its LSP object. */
export function srReport(routers, router, plspId, state) {
  const stops = range(SEGMENTS).map((hop) => (router + 1 + (plspId % SEGMENTS) + hop) % routers);
  const [sender, endpoint] = [router, stops.at(-1)].map(addressOf);
  const identifiers = { sender, lspId: 0, tunnelId: plspId & 0xffff, extendedTunnelId: sender, endpoint };
  const segment = (i) => ({ kind: 'segment', label: FIRST_SID + i, nai: { kind: 'node', address: addressOf(i) } });
  const name = lspName(router, plspId);
  return {
    srp: { id: 0, pathSetupType: PATH_SETUP_TYPE.sr },
    lsp: { plspId, administrative: true, operational: OPERATIONAL.up, identifiers, name, ...state },
    ero: { hops: stops.map(segment) },
    attributes: { metrics: [{ type: METRIC_TYPE.te, value: 50 }] },
  };
}

/** One report to a message, as routers send them. */
export function reportBytes(routers, router, plspIds, state) {
  const message = (plspId) => encodeMessage({ kind: 'report', reports: [srReport(routers, router, plspId, state)] });
  return Buffer.concat(plspIds.map(message));
}

export const plspIds = (count) => range(count).map((index) => index + 1);

/** What each router sends to synchronise. */
export function synchronisations(routers, lspsEach) {
  const reports = (router) => reportBytes(routers, router, plspIds(lspsEach), { sync: true });
  return range(routers).map((router) => Buffer.concat([reports(router), END_OF_SYNC]));
}

/** Opens a session and synchronises. Anything but a keepalive after that, and the session's end, stop the benchmark. */
export async function connectRouter(pce, router, synchronisation) {
  const [host, port] = pce.split(':');
  const socket = connect({ host, port, localAddress: addressOf(router), noDelay: true });
  const keepalives = setInterval(() => socket.write(KEEPALIVE), KEEPALIVE_SECONDS * 1000);
  const lost = () => assert.fail(`router ${router} lost its session`);
  const close = () => {
    clearInterval(keepalives);
    socket.off('close', lost).resetAndDestroy();
  };
  defer(() => socket.destroyed || close());
  socket.on('close', lost);

  const [framer, accepted] = [new Framer(), deferred()];
  socket.on('data', (chunk) => {
    framer.push(chunk);
    for (let message; (message = framer.next());) {
      const kind = messageKind(message);
      if (kind === 'open') socket.write(KEEPALIVE);
      else if (kind === 'keepalive') accepted.resolve();
      else assert.fail(`router ${router} was sent ${kind}`);
    }
  });
  await once(socket, 'connect');
  socket.write(OPEN);
  await eventually('a session', accepted.promise);
  socket.write(synchronisation);
  return { send: (bytes) => socket.write(bytes), close };
}

export async function connectRouters(pce, scripts) {
  const routers = [];
  const queue = scripts.entries();
  const connectSome = async () => {
    for (const [router, bytes] of queue) routers[router] = await connectRouter(pce, router, bytes);
  };
  await Promise.all(range(CONNECTING_AT_ONCE).map(connectSome));
  return routers;
}

/** `ms` runs from the first connection until gNMI has said that every router is synchronised. */
export async function synchronise(controller, scripts) {
  const synchronized = await countEntries(controller.grpc, 'speaker/session/synchronized', (value) => value.bool_val);
  let routers;
  const ms = await timed(async () => {
    routers = await connectRouters(controller.pcep, scripts);
    await synchronized.until(scripts.length);
  });
  return { routers, ms };
}

/** Every session is up with all its LSPs, and the last router's read back as they were sent. */
export async function checkSessions(controller, routers, lspsEach) {
  const sessions = await controller.read(`${SESSIONS}?fields=synchronized;lsp-count`);
  assert.equal(sessions.filter((it) => it.synchronized && it['lsp-count'] === lspsEach).length, routers);
  const lsps = await controller.read(`${SESSIONS}=${addressOf(routers - 1)}/lsp`);
  assert.equal(lsps.length, lspsEach);
  for (const { 'plsp-id': plspId, name, route } of lsps) {
    const { lsp, ero } = srReport(routers, routers - 1, plspId);
    assert.deepEqual({ name, route }, { name: lsp.name, route: ero.hops.map(({ label }) => `sid ${label}`) });
  }
}
