import type { Logger } from 'pino';
import { formatEndpoint } from '../../net/endpoint.js';
import { LinuxDataPlane } from '../../pcc/linux/linux-data-plane.js';
import { runProgram } from '../../pcc/linux/run.js';
import { Pcc } from '../../pcc/pcc.js';
import type { StateStore } from '../../pcc/saved-state.js';
import { tcpClient } from '../../session/tcp/connect.js';
import { steadyClock as clock } from '../../session/tcp/steady-clock.js';
import { openStore } from '../../store/grouped-store.js';
import { openLmdb } from '../../store/lmdb/medium.js';
import type { Store } from '../../store/store.js';
import { Cleanup } from '../cleanup.js';
import { readPcepsCredentials } from '../pem.js';
import type { Service } from '../signals.js';
import type { AgentSettings } from './settings.js';

const KEY_PREFIX = 'agent/';

/** Stopping the agent leaves the router forwarding. */
export async function startAgent(settings: AgentSettings, log: Logger): Promise<Service> {
  const { controllers, pcepAddress: localAddress } = settings;
  const credentials = await readPcepsCredentials(settings.pceps);
  const cleanup = new Cleanup();
  try {
    // The store's lock comes first: a second agent must not get as far as the router.
    const store = await openStore(await openLmdb(settings.stateDir));
    cleanup.add(() => store.close());
    const dataPlane = new LinuxDataPlane({ settings: settings.linux, run: runProgram, clock, log });
    cleanup.add(() => dataPlane.close());
    const client = tcpClient({ controllers, localAddress, credentials });
    const pcc = new Pcc({ settings: settings.pcc, client, dataPlane, clock, log, store: stateIn(store) });
    cleanup.add(() => pcc.close());
    await pcc.start();
    const restored = { lsps: pcc.lsps().length, instructions: pcc.instructions().length };
    log.info({ routerId: settings.pcc.routerId, pce: controllers.map(formatEndpoint).join(), ...restored }, 'ready');
  } catch (error) {
    await cleanup.run();
    throw error;
  }
  let askToStop: () => void;
  const ended = new Promise<void>((resolve) => (askToStop = resolve)).then(() => cleanup.run());
  return {
    ended,
    stop() {
      askToStop();
      return ended;
    },
  };
}

function stateIn(store: Store): StateStore {
  return {
    async load() {
      const records: [string, string][] = [];
      for await (const [key, value] of store.scan(KEY_PREFIX)) records.push([key.slice(KEY_PREFIX.length), value]);
      return records;
    },
    save: (changes) => store.commit([...changes].map(([key, value]) => ({ key: KEY_PREFIX + key, value }))),
  };
}
