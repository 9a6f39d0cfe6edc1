import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, vi } from 'vitest';
import { api, connect } from '../support/grpc.js';
import { scratchFolder } from '../support/scratch.js';
import { scriptedTcpPeer } from '../support/scripted-peer.js';
import { serve } from '../support/served.js';

export const COMMIT_ID = 'unconfirmed';

const eventually = (check) => vi.waitFor(check, { timeout: 50_000, interval: 100 });

/**
 * Opens a `data.mdb` that a killed controller left, and plays the routers' own bytes to it. `saved` has the confirmed
 * `config`, the `paths` of each list with their state, and what the `routers` sent on their return, by address.
 */
export async function expectOpensWhole(database, saved) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'data.mdb'), database);
  const controller = await serve(['--data-dir', folder]);

  // Whether its deadline has passed depends on today's date.
  await connect(api.gnmi.gNMI, controller.ready.grpc)
    .Set({ extension: [{ commit: { id: COMMIT_ID, cancel: {} } }] })
    .catch(() => controller.cli.logged('rolled back a commit that was not confirmed'));
  expect(await controller.read('?content=config')).toEqual(saved.config);

  const endpoint = { host: '127.0.0.1', port: Number(controller.ready.pcep.split(':')[1]) };
  const routers = [];
  for (const [address, bytes] of Object.entries(saved.routers)) {
    routers.push(await scriptedTcpPeer(endpoint, address));
    routers.at(-1).send(bytes);
  }
  for (const [list, paths] of Object.entries(saved.paths)) {
    await eventually(async () => expect(await controller.read(list)).toMatchObject(paths));
  }

  expect(await controller.cli.stop()).toMatchObject({ code: 0, stderr: '' });
  for (const router of routers) expect((await router.rest()).map(({ kind }) => kind)).toEqual(['open', 'close']);
}
