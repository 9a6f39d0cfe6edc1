import assert from 'node:assert/strict';
import { PCECC, startController } from './controller.js';
import { timed } from './figures.js';
import { countEntries } from './gnmi.js';
import { startPeer } from './processes.js';

/** A controller with a synchronised lab router for each node. `via` may put something between the two. */
export async function startNetwork(topology, { via = (pce) => pce, dataDir } = {}) {
  const controller = await startController({ topology, dataDir });
  const synchronized = await countEntries(controller.grpc, 'speaker/session/synchronized', (value) => value.bool_val);
  const lab = startPeer('lab');
  await lab.call('start', topology, await via(controller.pcep));
  await synchronized.until(topology.node.length);
  return { controller, lab };
}

/** The milliseconds from one write of all the LSPs until gNMI has said that each is up. */
export async function bringUp(controller, lsps) {
  const up = await countEntries(controller.grpc, 'pcecc/lsp/state/status', (value) => value.string_val === 'up');
  return timed(async () => {
    await controller.merge(PCECC, { lsp: lsps });
    await up.until(lsps.length);
  });
}

/** A packet sent into each LSP must come out at its destination. */
export async function checkDelivery(lab, lsps) {
  assert.equal(await lab.call('countDelivered', lsps), lsps.length);
}
