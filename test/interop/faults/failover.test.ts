import { expect, onTestFinished, test } from 'vitest';
import { startEtcd } from '../../support/etcd.js';
import { serve } from '../../support/served.js';
import { eventually, LiveNetwork } from './live-network.js';
import { Writers } from './writers.js';

const ROLE_CHANGES = ['leading', 'deposed'];
const leads = ({ cli }) => cli.logs.findLast(({ msg }) => ROLE_CHANGES.includes(msg))?.msg === 'leading';

test(
  'a killed, a frozen and a stopped leader and a lost etcd member cost no write and no path',
  { timeout: 600_000 },
  async () => {
    const etcd = await startEtcd();
    onTestFinished(() => etcd.stop());
    const start = (pcep) => serve(['--etcd', etcd.urls.join(), '--pcep', pcep]);
    // Addresses of their own, so that nothing else takes a port while its controller is away.
    const controllers = await Promise.all(['127.0.8.101:0', '127.0.8.102:0'].map(start));
    let away;
    const leader = () => controllers.find((controller) => controller !== away && leads(controller));
    await eventually(() => expect(leader()).toBeDefined());
    const network = await LiveNetwork.start(controllers, leader);
    const writers = new Writers(controllers);

    /** The times are for docs/operations.md. Nothing is asserted of them. */
    async function failOver(signal) {
      await writers.progress(30);
      const began = performance.now();
      const seconds = () => ((performance.now() - began) / 1000).toFixed(1);
      away = leader();
      away.cli.child.kill(signal);
      await eventually(() => expect(leader()).toBeDefined());
      const elected = seconds();
      await network.allUp();
      console.info(`${signal}: a new leader after ${elected} s, every path up after ${seconds()} s`);
    }

    async function replace() {
      await away.cli.exited;
      controllers[controllers.indexOf(away)] = await start(away.ready.pcep);
    }

    await failOver('SIGKILL');
    await replace();

    await failOver('SIGSTOP');
    const frozen = away;
    const lateWrite = frozen.putNode('192.0.2.200').catch(() => undefined);
    const resumedAt = frozen.cli.logs.length;
    frozen.cli.child.kill('SIGCONT');
    await frozen.cli.logged('standing by', resumedAt);
    expect((await lateWrite)?.ok).toBeFalsy();
    expect((await leader().nodeNames()).sort()).toEqual([...'ABCD']);

    await failOver('SIGTERM');
    expect(await away.cli.exited).toMatchObject({ code: 0, stderr: '' });
    await replace();

    await etcd.kill(await etcd.leader());
    await writers.progress(30);
    await network.expectUnharmed(writers);
  },
);
