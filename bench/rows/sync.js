// 100 routers of 1,000 SR LSPs each connect to a controller that has just started.
import assert from 'node:assert/strict';
import { startController } from '../support/controller.js';
import { medians, perSecond, timed } from '../support/figures.js';
import { mainThreadMs, residentMiB, startPeer } from '../support/processes.js';
import { checkSessions, connectRouters, ringOf, synchronisations, synchronise } from '../support/sr-routers.js';

const ROUTERS = 100;

export default async function sync({ scaled, runs }) {
  const lspsEach = scaled(1000);
  const total = ROUTERS * lspsEach;
  const scripts = synchronisations(ROUTERS, lspsEach);

  async function measure(pid, work) {
    const [memory, time] = [residentMiB(pid), mainThreadMs(pid)];
    const rate = perSecond(total, await work());
    const bytes = ((residentMiB(pid) - memory) * 2 ** 20) / total;
    return { rate, bytes, microseconds: ((mainThreadMs(pid) - time) * 1000) / total };
  }

  const pcegate = (flags) => async () => {
    const controller = await startController({ topology: ringOf(ROUTERS), flags });
    const figures = await measure(controller.pid, async () => (await synchronise(controller, scripts)).ms);
    await checkSessions(controller, ROUTERS, lspsEach);
    return figures;
  };

  async function plainPce() {
    const pce = startPeer('plain-pce');
    const address = await pce.call('listen', ROUTERS);
    return measure(pce.pid, () =>
      timed(async () => {
        await connectRouters(address, scripts);
        assert.equal(await pce.call('synchronized'), total);
      }),
    );
  }

  const [ours, inline, plain] = await medians(runs, pcegate([]), pcegate(['--workers', '0']), plainPce);
  const besidePlain = (name) => ({ value: ours[name], baseline: plain[name], beside: 'a PCE that only keeps reports' });
  const besideInline = (name) => ({ value: ours[name], baseline: inline[name], beside: 'no workers' });
  return [
    { what: 'synchronise', unit: 'LSPs/s', ...besidePlain('rate'), atLeast: 3 },
    { what: 'memory per LSP', unit: 'bytes', ...besidePlain('bytes'), atMost: 1 },
    { what: 'synchronise', unit: 'LSPs/s', ...besideInline('rate'), atLeast: 1 },
    { what: 'engine thread per report', unit: 'µs', ...besideInline('microseconds'), atMost: 0.5 },
  ];
}
