import { expect } from 'vitest';
import { lsp, Open, PCRpt, ero } from '../pcc/bytes.js';
import { TestNetwork } from '../support/network.js';

export const END_OF_SYNC = PCRpt(lsp(0, 0), ero());

/** A router that sends literal bytes, once its session is up. */
export async function connectScripted(net, node, { open = {}, reports = [END_OF_SYNC] } = {}) {
  const router = net.wire.scriptedRouter(net.addresses.get(node) ?? node);
  router.controllerOpen = await router.open(
    Open({ id: node, ...open }).replace(/001a000400000000/, '001a00040000000a'),
  );
  router.send(...reports);
  await net.settle(10);
  return router;
}

/** A controller whose routers are all scripted, by node name. */
export async function scriptedNetwork(topology, options) {
  const net = await TestNetwork.start(topology, { ...options, absent: 'all' });
  const routers = {};
  for (const { name } of topology.node) routers[name] = await connectScripted(net, name);
  return { net, routers, entityId: net.get('/speaker/entity-id') };
}

/**
 * Expects a router's next message to be `expected(srpId, ...ccIds)`. Those numbers are the controller's to choose, so
 * they are read from the message; every other byte is the test's.
 */
export async function receive(router, expected) {
  const bytes = Buffer.from(await router.nextBytes());
  const ids = [];
  for (let at = 4; at < bytes.length; at += bytes.readUInt16BE(at + 2)) {
    if (bytes[at] === SRP_CLASS) ids.push(bytes.readUInt32BE(at + 8));
    if (bytes[at] === CCI_CLASS) ids.push(bytes.readUInt32BE(at + 4));
  }
  expect(bytes.toString('hex')).toBe(expected(...ids));
  return ids;
}

const SRP_CLASS = 33;
const CCI_CLASS = 44;

/** Nobody has been sent anything that the test has not read. */
export async function expectSilence(net, routers) {
  await net.settle(50);
  const unread = Object.entries(routers).map(([node, router]) => [node, router.take()]);
  expect(unread.filter(([, messages]) => messages.length > 0)).toEqual([]);
}
