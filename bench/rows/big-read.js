// One client reads an LSP at a time, while another reads all 1,000,000 in one RESTCONF request.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { SESSIONS, startController } from '../support/controller.js';
import { percentile, timed } from '../support/figures.js';
import { residentMiB, startPeer, watchMemory } from '../support/processes.js';
import { addressOf, lspName, ringOf, synchronisations, synchronise } from '../support/sr-routers.js';
import { seededRandom } from '../support/topologies.js';

const LSPS_EACH = 100;
const PAUSE_MS = 2;

export default async function bigRead({ scaled }) {
  const routers = scaled(10_000);
  const controller = await startController({ topology: ringOf(routers) });
  await synchronise(controller, synchronisations(routers, LSPS_EACH));
  const random = seededRandom();

  async function smallReads(goOn) {
    const times = [];
    do {
      const [router, plspId] = [random(routers), 1 + random(LSPS_EACH)];
      const path = `${SESSIONS}=${addressOf(router)}/lsp=${plspId}`;
      times.push(await timed(async () => assert.equal((await controller.read(path))[0].name, lspName(router, plspId))));
      await sleep(PAUSE_MS);
    } while (goOn(times.length));
    return percentile(times, 99);
  }

  const whenIdle = () => smallReads((count) => count < scaled(2000));
  // The first round lets the compiler and the collector settle, which would otherwise slow the baseline.
  await whenIdle();
  const idle = await whenIdle();

  const [before, peakMiB] = [residentMiB(controller.pid), watchMemory(controller.pid)];
  const url = `http://${controller.restconf}/restconf/data/${SESSIONS}`;
  let reading = true;
  const readAll = async () => {
    const count = await startPeer('reader').call('count', url, '"plsp-id"');
    reading = false;
    assert.equal(count, routers * LSPS_EACH);
  };
  const [ms, busy] = await Promise.all([timed(readAll), smallReads(() => reading)]);
  return [
    { what: 'small read, 99th percentile', unit: 'ms', value: busy, baseline: idle, beside: 'idle', atMost: 20 },
    { what: 'the large read', unit: 's', value: ms / 1000 },
    { what: 'peak resident memory', unit: 'MiB', value: peakMiB(), baseline: before, beside: 'before the read' },
  ];
}
