import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { connect as connectTcp, createServer } from 'node:net';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { onTestFinished, test } from 'vitest';
import { json } from '../../north/gnmi/client.js';
import { COMMIT_ID, expectOpensWhole } from '../../store/saved-network.js';
import { PATHS } from '../../support/every-path.js';
import { api, connect } from '../../support/grpc.js';
import { scratchFolder } from '../../support/scratch.js';
import { serve } from '../../support/served.js';
import { LiveNetwork } from './live-network.js';

/** To keep the store of a new format: PCEGATE_SAVE_FIXTURE=test/store/fixtures/network-2 */
const FIXTURE = process.env.PCEGATE_SAVE_FIXTURE;
const SPEAKER = 'pcegate-speaker:speaker';
const SETTINGS = { keepalive: 20, accept: ['192.0.2.0/24'], peer: [{ address: '127.0.8.2', keepalive: 25 }] };

/** Stands between the routers and the controller, and keeps what each sent on its latest connection. */
async function recordingRelay(controller) {
  const sent = {};
  const server = createServer((router) => {
    const { remoteAddress: localAddress } = router;
    const pce = connectTcp({ host: '127.0.0.1', port: Number(controller().ready.pcep.split(':')[1]), localAddress });
    sent[localAddress] = '';
    router.on('data', (bytes) => (sent[localAddress] += bytes.toString('hex')));
    router.on('error', () => pce.destroy()).pipe(pce);
    pce.on('error', () => router.destroy()).pipe(router);
  });
  onTestFinished(() => void server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { sent, ready: { pcep: `127.0.0.1:${server.address().port}` } };
}

test(
  "today's store, with a path of every kind and an unconfirmed commit, opens whole",
  { timeout: 600_000 },
  async () => {
    const folder = scratchFolder();
    let controller = await serve(['--data-dir', folder]);
    await controller.send('PUT', SPEAKER, { [SPEAKER]: SETTINGS });
    const relay = await recordingRelay(() => controller);
    const network = await LiveNetwork.start([relay], () => controller, { first: 100, longest: 500 });
    const config = await controller.read('?content=config');
    const paths = {};
    for (const list of [...Object.keys(PATHS), 'pcegate-pcecc:pcecc/delegated-lsp'])
      paths[list] = await controller.read(list);

    await connect(api.gnmi.gNMI, controller.ready.grpc).Set({
      update: [json('/topology/node[name=E]', { 'router-id': '192.0.2.5' })],
      extension: [{ commit: { id: COMMIT_ID, commit: {} } }],
    });
    await controller.cli.stop('SIGKILL');
    const database = readFileSync(join(folder, 'data.mdb'));
    controller = await serve(['--data-dir', folder]);
    await network.allUp();

    const saved = { config, paths, routers: { ...relay.sent } };
    await expectOpensWhole(database, saved);
    if (!FIXTURE) return;
    writeFileSync(`${FIXTURE}.mdb.gz`, gzipSync(database));
    writeFileSync(`${FIXTURE}.json.gz`, gzipSync(JSON.stringify(saved)));
  },
);
