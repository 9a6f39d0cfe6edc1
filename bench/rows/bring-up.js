// One write of 10,000 PCECC LSPs between random nodes of Cogentco, until all are up on lab routers.
import { withCleanup } from '../support/cleanup.js';
import { medians } from '../support/figures.js';
import { bringUp, checkDelivery, startNetwork } from '../support/lab.js';
import { mainThreadMs } from '../support/processes.js';
import { record, replay } from '../support/replay.js';
import { randomLsps, zooTopology } from '../support/topologies.js';

export default async function bringUpRow({ scaled, runs }) {
  const topology = zooTopology('Cogentco');
  const lsps = randomLsps(topology, scaled(10_000));
  const scripts = new Map();
  await withCleanup(async () => {
    const { controller } = await startNetwork(topology, { via: (pce) => record(pce, scripts) });
    await bringUp(controller, lsps);
  });

  async function withEngine() {
    const { controller, lab } = await startNetwork(topology);
    const before = mainThreadMs(controller.pid);
    const ms = await bringUp(controller, lsps);
    const engineMs = mainThreadMs(controller.pid) - before;
    await checkDelivery(lab, lsps);
    return { seconds: ms / 1000, engineMs };
  }

  async function withoutEngine() {
    const { lab, ms } = await replay(topology, scripts);
    await checkDelivery(lab, lsps);
    return { seconds: ms / 1000 };
  }

  const [ours, replayed] = await medians(runs, withEngine, withoutEngine);
  const exchanges = [...scripts.values()].reduce((sum, { requests }) => sum + requests, 0);
  return [
    { what: 'bring up', unit: 's', value: ours.seconds, baseline: replayed.seconds, beside: 'a replay', atMost: 3 },
    { what: 'exchanges per LSP', unit: 'requests', value: exchanges / lsps.length },
    { what: 'engine thread per LSP', unit: 'ms', value: ours.engineMs / lsps.length },
  ];
}
