import { expect, test } from 'vitest';
import { scratchFolder } from '../../support/scratch.js';
import { serve } from '../../support/served.js';
import { eventually, LiveNetwork } from './live-network.js';
import { Writers } from './writers.js';

const KILLS = 20;
/** Routers return at once, so that most kills find paths half built. */
const BACKOFF = { first: 50, longest: 100 };

test(
  'twenty kills and a clean stop under load lose no write and touch no working path',
  { timeout: 900_000 },
  async () => {
    const store = ['--data-dir', scratchFolder()];
    // An address of its own, so that nothing else takes the port between two controllers.
    const controllers = [await serve([...store, '--pcep', '127.0.8.100:0'])];
    const network = await LiveNetwork.start(controllers, () => controllers[0], BACKOFF);
    const writers = new Writers(controllers);
    const restart = async () => (controllers[0] = await serve([...store, '--pcep', controllers[0].ready.pcep]));

    for (let kill = 0; kill < KILLS; kill++) {
      // Every fourth comes while the routers are still synchronising.
      if (kill % 4 === 3) await controllers[0].cli.logged('session up');
      else await network.allUp().then(() => writers.progress(10 + kill));
      const { stdout, stderr } = await controllers[0].cli.stop('SIGKILL');
      expect([stdout.match(/.*"level":"error".*/g), stderr]).toEqual([null, '']);
      await restart();
    }

    await network.allUp();
    network.logs.length = 0;
    expect(await controllers[0].cli.stop('SIGTERM')).toMatchObject({ code: 0, stderr: '' });
    const reasons = () => network.logs.filter(({ msg }) => msg === 'session down').map(({ reason }) => reason);
    await eventually(() =>
      expect(reasons()).toEqual(network.lab.nodes.map(() => expect.stringContaining('sent a Close'))),
    );
    expect(network.lab.trace('A', 'own-pcecc').outcome).toBe('delivered');

    await restart();
    await network.expectUnharmed(writers);
  },
);
