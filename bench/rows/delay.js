// From a router's write of one report to a gNMI subscriber's decoding of it, among 100,000 LSPs.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { OPERATIONAL } from 'pcegate/pcep';
import { deferred, eventually } from '../support/cleanup.js';
import { startController } from '../support/controller.js';
import { median, percentile } from '../support/figures.js';
import { subscribeRaw, updatesIn } from '../support/gnmi.js';
import { range, reportBytes, ringOf, synchronisations, synchronise } from '../support/sr-routers.js';

const ROUTERS = 100;
const PAUSE_MS = 2;

export default async function delay({ scaled }) {
  const controller = await startController({ topology: ringOf(ROUTERS) });
  const { routers } = await synchronise(controller, synchronisations(ROUTERS, scaled(1000)));
  let arrival;
  await subscribeRaw(controller.grpc, 'speaker/session/lsp/operational', (message) => {
    arrival.resolve({ updates: updatesIn(message), at: performance.now() });
  });

  const delays = [];
  for (const index of range(scaled(3000))) {
    const [router, plspId] = [index % ROUTERS, 1 + Math.floor(index / ROUTERS)];
    const bytes = reportBytes(ROUTERS, router, [plspId], { operational: OPERATIONAL.down });
    arrival = deferred();
    const start = performance.now();
    routers[router].send(bytes);
    const { updates, at } = await eventually('an update', arrival.promise);
    delays.push(at - start);
    const [{ path, val }] = updates;
    assert.deepEqual([path.elem[2].key['plsp-id'], val.string_val], [String(plspId), 'down']);
    await sleep(PAUSE_MS);
  }
  return [
    { what: 'median', unit: 'ms', value: median(delays) },
    { what: '99th percentile', unit: 'ms', value: percentile(delays, 99) },
  ];
}
