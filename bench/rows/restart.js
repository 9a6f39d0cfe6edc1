// A controller with 100,000 PCECC LSPs up is killed and started again. Its routers keep their state.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { eventually } from '../support/cleanup.js';
import { PCECC, scratchFolder, startController } from '../support/controller.js';
import { bringUp, checkDelivery, startNetwork } from '../support/lab.js';
import { residentMiB } from '../support/processes.js';
import { abilene, randomLsps } from '../support/topologies.js';

const POLL_MS = 1000;

export default async function restart({ scaled }) {
  const [topology, dataDir] = [abilene(), scratchFolder()];
  const lsps = randomLsps(topology, scaled(100_000));
  const { controller: killed, lab } = await startNetwork(topology, { dataDir });
  const firstMs = await bringUp(killed, lsps);
  await killed.stop('SIGKILL');

  const start = performance.now();
  const secondsSoFar = () => (performance.now() - start) / 1000;
  const controller = await startController({ dataDir, flags: ['--pcep', killed.pcep] });
  const ready = secondsSoFar();
  await eventually('every LSP', untilInSync(controller, lsps.length));
  const confirmed = secondsSoFar();
  await checkDelivery(lab, lsps);
  return [
    { what: 'until it serves', unit: 's', value: ready },
    { what: 'until the routers have confirmed every LSP', unit: 's', value: confirmed },
    { what: 'resident memory', unit: 'MiB', value: residentMiB(controller.pid) },
    { what: 'the first bring-up', unit: 's', value: firstMs / 1000 },
  ];
}

async function untilInSync(controller, count) {
  for (; ; await sleep(POLL_MS)) {
    const lsps = await controller.read(`${PCECC}/lsp?fields=state(status;in-sync)`);
    assert.equal(lsps.length, count);
    if (lsps.every(({ state }) => state.status === 'up' && state['in-sync'])) return;
  }
}
