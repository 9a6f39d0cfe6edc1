import { connect } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { encodeMessage, NOTIFICATION } from '../../../src/pcep/index.js';
import { END_OF_SYNC } from '../../engine/scripted-router.js';
import { layeredTopology } from '../../support/every-path.js';
import { bytesOf, FULL_OPEN, KEEPALIVE, scriptedTcpPeer } from '../../support/scripted-peer.js';
import { eventually, MEBIBYTE, serveCapped } from './capped.js';

const SPEAKER = 'pcegate-speaker:speaker';
const PER_MESSAGE = 500;
/** Error 2/0, which needs no answer. */
const PCERR = '2006000c 0d100008 00000200';
/** A report with no LSP object, which is answered with an error. */
const BAD_REPORT = '200a0008 07100004';

async function start(heap, speaker) {
  const controller = await serveCapped(heap);
  await controller.send('PUT', SPEAKER, { [SPEAKER]: { accept: ['127.0.9.0/24'], ...speaker } });
  const endpoint = { host: '127.0.0.1', port: Number(controller.ready.pcep.split(':')[1]) };
  return {
    ...controller,
    endpoint,
    async router(address) {
      const peer = await scriptedTcpPeer(endpoint, address);
      await peer.open();
      return peer;
    },
    leaf: (address, name) => controller.read(`${SPEAKER}/session=${address}/${name}`),
    lines: (message) => controller.cli.logs.filter(({ msg }) => msg === message),
  };
}

function sendReports(router, first, count, reportOf, perMessage = PER_MESSAGE) {
  for (let done = 0; done < count; done += perMessage) {
    const reports = Array.from({ length: Math.min(perMessage, count - done) }, (_, n) => reportOf(first + done + n));
    router.send({ kind: 'report', reports });
  }
}

const lspReport = (plspId, more) => ({
  lsp: { plspId, sync: true, name: `lsp-${plspId}`, ...more },
  ero: { hops: [] },
});
const instructionReport = (id) => ({
  srp: { id: 0, pathSetupType: 2 },
  lsp: { plspId: id, sync: true },
  ccis: [{ kind: 'label', id, label: 16 + id }],
});

async function expectEnded(controller, router, limit) {
  expect(await router.rest()).toMatchObject([
    { kind: 'notification', notifications: [{ codes: [NOTIFICATION.resourceLimitExceeded] }] },
    { kind: 'close' },
  ]);
  expect((await controller.cli.logged('session down')).reason).toContain(limit);
}

test.each([
  ['lsps', lspReport],
  ['instructions', instructionReport],
])('a router may report 200,000 %s, and one more ends its session', async (what, reportOf) => {
  const controller = await start(384);
  const router = await controller.router('127.0.9.1');
  sendReports(router, 1, 200_000, reportOf);
  router.send(END_OF_SYNC);
  await eventually(async () => expect(await controller.leaf('127.0.9.1', 'synchronized')).toBe(true));
  sendReports(router, 200_001, 1, reportOf);
  await expectEnded(controller, router, `limits/${what}-per-router, which is 200000`);
  await controller.expectUnharmed(700);
});

test('a few huge reports end the session too, but replacing one costs nothing', async () => {
  const controller = await start(128, { limits: { 'report-bytes-per-router': MEBIBYTE } });
  const router = await controller.router('127.0.9.1');
  const huge = (plspId) => lspReport(plspId, { unknownTlvs: [{ type: 60_000, value: new Uint8Array(MEBIBYTE / 32) }] });
  sendReports(router, 0, 310, (n) => huge(1 + (n % 31)), 1);
  router.send(END_OF_SYNC);
  await eventually(async () => expect(await controller.leaf('127.0.9.1', 'synchronized')).toBe(true));
  sendReports(router, 32, 1, huge);
  await expectEnded(controller, router, 'limits/report-bytes-per-router');
});

test('a session past the limit is refused by name, and a storm of them is logged only in part', async () => {
  const controller = await start(128, { limits: { sessions: 2 } });
  const routers = [await controller.router('127.0.9.1'), await controller.router('127.0.9.2')];
  for (let n = 0; n < 150; n++)
    expect(await (await scriptedTcpPeer(controller.endpoint, '127.0.9.3')).rest()).toEqual([]);
  await controller.expectUnharmed(300);
  await controller.cli.logged(
    'audit',
    controller.cli.logs.findLastIndex(({ msg }) => msg === 'connection refused'),
  );
  expect(controller.lines('connection refused').map(({ reason }) => reason)).toEqual(
    Array(100).fill('the limit of 2 sessions is reached (limits/sessions)'),
  );
  expect(routers.map(({ closed }) => closed)).toEqual([false, false]);
});

/** Opens a session, never reads, and sends this message as fast as it is taken. */
function flood({ endpoint }, localAddress, message) {
  const socket = connect({ ...endpoint, localAddress }).on('error', () => {});
  onTestFinished(() => void socket.destroy());
  const burst = Buffer.concat(Array(4096).fill(bytesOf(message)));
  socket.on('drain', () => setImmediate(() => socket.write(burst) && socket.emit('drain')));
  socket.write(bytesOf(FULL_OPEN + KEEPALIVE + END_OF_SYNC));
  socket.emit('drain');
}

test('routers that flood, stall in a message, never read or never answer hurt only themselves', async () => {
  const controller = await start(128, { 'request-timeout': 1 });
  await controller.send('PUT', 'pcegate-topology:topology', { 'pcegate-topology:topology': layeredTopology() });
  const headers = { accept: 'text/event-stream' };
  const events = (await controller.http('/restconf/streams/NETCONF/json', { headers })).body;

  flood(controller, '127.0.9.1', PCERR);
  flood(controller, '127.0.9.2', BAD_REPORT);
  flood(controller, '127.0.9.3', encodeMessage({ kind: 'report', reports: [lspReport(1, { sync: false })] }));
  flood(controller, '127.0.9.4', '2003001c 0212000c 00000000 00000001 0412000c c0000201 c0000203');
  (await controller.router('127.0.9.5')).send('200affff 20100008');
  const [mute, good] = [await controller.router('127.0.8.1'), await controller.router('127.0.8.2')];
  for (const router of [mute, good]) router.send(END_OF_SYNC);

  const lsp = { name: 'unanswered', source: 'A', destination: 'D', 'setup-type': 'rsvp-te' };
  await controller.send('PUT', 'pcegate-mpls:mpls/lsp=unanswered', { 'pcegate-mpls:lsp': [lsp] });
  expect(await mute.next()).toMatchObject({ kind: 'initiate' });
  await eventually(async () =>
    expect(await controller.read('pcegate-mpls:mpls/lsp=unanswered/state/reason')).toMatch(/^A /),
  );
  sendReports(good, 1, 1000, lspReport);
  await eventually(async () => expect(await controller.leaf('127.0.8.2', 'lsp-count')).toBe(1000));

  expect(controller.lines('PCEP error received')).toHaveLength(100);
  expect(controller.cli.logs.length).toBeLessThan(500);
  await controller.expectUnharmed(400);
  good.close();
  let text = '';
  for await (const chunk of events.pipeThrough(new TextDecoderStream())) {
    if (/"127\.0\.8\.2".*"down"/.test((text += chunk).slice(-2 * chunk.length - 300))) break;
  }
  expect(text.match(/pcep-error":\{"address":"127\.0\.9\.1"/g)).toHaveLength(1000);
});
