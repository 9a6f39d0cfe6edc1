// Ten minutes in which, each second, 100 PCECC LSPs come and go under new names, a router of 1,000 SR LSPs connects
// again, another reports all its LSPs changed, and subscribers come and go.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { OPERATIONAL } from 'pcegate/pcep';
import { withCleanup } from '../support/cleanup.js';
import { PCECC } from '../support/controller.js';
import { median, rounded } from '../support/figures.js';
import { subscribeRaw, updatesIn } from '../support/gnmi.js';
import { bringUp, checkDelivery, startNetwork } from '../support/lab.js';
import { residentMiB } from '../support/processes.js';
import * as sr from '../support/sr-routers.js';
import { abilene, randomLsps } from '../support/topologies.js';

const ROUTERS = 20;
const LSPS_EACH = 1000;
const INTENTS = 100;
const ROUND_MS = 1000;
const PARTS = 10;
/** The last tenth may be this much above the fifth, since resident memory swings with the collector. */
const LEVEL = 1.1;

export default async function churn({ scaled }) {
  const topology = abilene();
  const { controller, lab } = await startNetwork(topology);
  const ring = sr.ringOf(ROUTERS);
  await controller.merge('pcegate-topology:topology', ring);
  const scripts = sr.synchronisations(ROUTERS, LSPS_EACH);
  const { routers } = await sr.synchronise(controller, scripts);
  let updates = 0;
  await subscribeRaw(controller.grpc, 'speaker/session/lsp/operational', (it) => (updates += updatesIn(it).length));

  const duration = scaled(600_000);
  const samples = sr.range(PARTS).map(() => []);
  const start = performance.now();
  let rounds = 0;
  for (let elapsed; (elapsed = performance.now() - start) < duration; rounds++) {
    const pause = sleep(ROUND_MS);
    samples[Math.floor((elapsed / duration) * PARTS)].push(residentMiB(controller.pid));
    const [leaving, changing] = [rounds % ROUTERS, (rounds + ROUTERS / 2) % ROUTERS];
    routers[leaving].close();
    routers[changing].send(sr.reportBytes(ROUTERS, changing, sr.plspIds(LSPS_EACH), { operational: OPERATIONAL.down }));

    const lsps = randomLsps(topology, INTENTS).map((lsp) => ({ ...lsp, name: `${lsp.name}-${rounds}` }));
    await withCleanup(() => bringUp(controller, lsps));
    await checkDelivery(lab, lsps);
    await controller.send('DELETE', PCECC);
    routers[leaving] = await sr.connectRouter(controller.pcep, leaving, scripts[leaving]);
    await pause;
  }
  assert(updates >= (rounds - 1) * LSPS_EACH, `only ${updates} updates in ${rounds} rounds`);

  const levels = samples.filter(({ length }) => length > 0).map(median);
  const [value, baseline] = [levels.at(-1), levels[Math.floor((levels.length - 1) / 2)]];
  return [
    { what: 'rounds', unit: `with these MiB in each tenth: ${levels.map(rounded).join(' ')}`, value: rounds },
    { what: 'resident memory in the last tenth', unit: 'MiB', value, baseline, beside: 'the fifth', atMost: LEVEL },
  ];
}
