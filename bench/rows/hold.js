// 10,000 routers of 100 LSPs each, beside 1,000 such routers. A lost session fails the row.
import { setTimeout as sleep } from 'node:timers/promises';
import { startController } from '../support/controller.js';
import { medians } from '../support/figures.js';
import { watchMemory } from '../support/processes.js';
import { checkSessions, ringOf, synchronisations, synchronise } from '../support/sr-routers.js';

const LSPS_EACH = 100;

export default async function hold({ scaled, runs }) {
  const holding = (routers, holdMs = 0) => {
    const scripts = synchronisations(routers, LSPS_EACH);
    return async () => {
      const controller = await startController({ topology: ringOf(routers) });
      const peakMiB = watchMemory(controller.pid);
      const { ms } = await synchronise(controller, scripts);
      await sleep(holdMs);
      // Only the first run waits, which is enough to see that the sessions last.
      holdMs = 0;
      await checkSessions(controller, routers, LSPS_EACH);
      return { seconds: ms / 1000, peak: peakMiB() };
    };
  };
  const pastAKeepalive = scaled(35_000);
  const [all, tenth] = await medians(runs, holding(scaled(10_000), pastAKeepalive), holding(scaled(1000)));
  return [
    { what: 'synchronise', unit: 's', value: all.seconds, baseline: tenth.seconds, beside: 'a tenth', atMost: 12 },
    { what: 'peak resident memory, with workers', unit: 'MiB', value: all.peak, atMost: 1024 },
  ];
}
