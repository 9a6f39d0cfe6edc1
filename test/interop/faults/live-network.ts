import pino from 'pino';
import { expect, onTestFinished, vi } from 'vitest';
import { labTopology } from '../../../src/cli/lab-file.js';
import { entryKey } from '../../../src/pcc/data-plane.js';
import { startTcpLab } from '../../../src/pcc/lab/tcp-lab.js';
import { everyPath, layeredTopology, OWN_LSPS, PATHS, REFLECTOR } from '../../support/every-path.js';

export const eventually = (check) => vi.waitFor(check, { timeout: 90_000, interval: 50 });

const isLoad = ({ name }) => name.startsWith('load-');

/** Routers on TCP that carry a path of every kind, and note whatever happens to those in their tables. */
export class LiveNetwork {
  touched = [];
  /** The routers' log lines. */
  logs = [];

  /** `leader()` gives the controller to ask, of those that the routers know. */
  static async start(controllers, leader, backoff) {
    const network = Object.assign(new LiveNetwork(), { leader });
    const endpoints = controllers.map(({ ready }) => ready.pcep.split(':'));
    const lab = (network.lab = await startTcpLab(labTopology(layeredTopology()), {
      controllers: endpoints.map(([host, port]) => ({ host, port: Number(port) })),
      log: pino({}, { write: (line) => network.logs.push(JSON.parse(line)) }),
      reflectors: [REFLECTOR],
      backoff,
    }));
    onTestFinished(() => lab.close());
    const response = await leader().send('PATCH', '', { 'ietf-restconf:data': everyPath() });
    expect(await response.text()).toBe('');
    await network.allUp();
    for (const lsp of OWN_LSPS) await lab.router('A').configureLsp(lsp);
    await eventually(() =>
      expect(OWN_LSPS.map(({ name }) => lab.trace('A', name).outcome)).toEqual(['delivered', 'delivered']),
    );
    await eventually(() => expect(lab.entries('A').map(({ kind }) => kind)).toContain('binding'));

    network.before = { states: await network.allUp(), routers: network.routers() };
    const working = new Set(lab.nodes.flatMap((node) => lab.entries(node).map((entry) => node + entryKey(entry))));
    lab.observe((change) => working.has(change.node + entryKey(change.entry)) && network.touched.push(change));
    return network;
  }

  /** What each router holds. */
  routers() {
    return this.lab.nodes.map((node) => ({
      node,
      entries: Object.fromEntries(this.lab.entries(node).map((entry) => [entryKey(entry), entry])),
      lsps: this.lab
        .router(node)
        .lsps()
        .map(({ lsp: { name, plspId } }) => ({ name, plspId })),
      instructions: this.lab.router(node).instructions().length,
    }));
  }

  /** The entries of every list of paths, with their state. */
  async paths() {
    const lists = await Promise.all(Object.keys(PATHS).map((list) => this.leader().read(list)));
    return lists.flat().sort((a, b) => a.name.localeCompare(b.name));
  }

  /** Waits until the leader has every working path up, and gives their routes and labels. */
  allUp() {
    return eventually(async () => {
      const paths = (await this.paths()).filter((path) => !isLoad(path));
      expect(paths.filter(({ state }) => state.status !== 'up' || state.reason)).toEqual([]);
      expect(paths).toHaveLength(Object.values(PATHS).flat().length);
      return paths.map(({ name, state }) => ({ name, state }));
    });
  }

  /** Ends the load, and checks that the faults left no mark on the store or the routers. */
  async expectUnharmed(writers) {
    const written = await writers.stop();
    await eventually(async () => {
      const load = (await this.paths()).filter(isLoad);
      expect(load.map(({ name }) => name).sort()).toEqual(written.sort());
      expect(load.filter(({ state }) => state.status !== 'up')).toEqual([]);
    });
    await writers.removeAll();
    await eventually(() => expect(this.routers()).toEqual(this.before.routers));
    expect(await this.allUp()).toEqual(this.before.states);
    expect(this.touched).toEqual([]);
    await eventually(() =>
      expect(
        this.lab
          .router('A')
          .lsps()
          .filter(({ lsp }) => !lsp.delegate),
      ).toEqual([]),
    );
  }
}
