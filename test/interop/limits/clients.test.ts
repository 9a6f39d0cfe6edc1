import { once } from 'node:events';
import { connect as connectHttp2 } from 'node:http2';
import { connect as connectTcp } from 'node:net';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { isSync, json, path, read, subscribe } from '../../north/gnmi/client.js';
import { api, connect, refusal } from '../../support/grpc.js';
import { eventually, MEBIBYTE, serveCapped } from './capped.js';

const REQUEST_LIMIT = 64 * MEBIBYTE;
const RESOURCE_EXHAUSTED = '8';

const gnmiOf = ({ ready }) => connect(api.gnmi.gNMI, ready.grpc, { 'grpc.max_receive_message_length': -1 });

async function patch(controller, body, type = 'json') {
  const headers = { 'content-type': `application/yang-data+${type}` };
  const response = await controller.http('/restconf/data', { method: 'PATCH', headers, body });
  return [response.status, await response.text()];
}

/** A gRPC call on a connection of its own, whose request is literal bytes. It reads the status and never the reply. */
function rawCall({ ready }, method, bytes, { length = bytes.length, gzip = false } = {}) {
  const session = connectHttp2(`http://${ready.grpc}`, { maxSessionMemory: 1000 }).on('error', () => {});
  onTestFinished(() => session.destroy());
  const headers = { ':method': 'POST', ':path': `/gnmi.gNMI/${method}`, 'content-type': 'application/grpc' };
  const stream = session.request({ ...headers, ...(gzip && { 'grpc-encoding': 'gzip' }) }).on('error', () => {});
  const prefix = Buffer.of(Number(gzip), 0, 0, 0, 0);
  prefix.writeUInt32BE(length, 1);
  stream.write(prefix);
  const sent = new Promise((resolve) => stream.on('close', resolve).write(bytes, resolve));
  if (length === bytes.length) stream.end();
  const outcome = once(stream, 'response').then(([got]) => [got['grpc-status'], decodeURI(got['grpc-message'])]);
  return { stream, sent, outcome: outcome.catch(() => []) };
}

/** A PATCH that announces `length` bytes, sends these, and waits. */
function rawPatch({ ready }, bytes, length) {
  const socket = connectTcp(Number(ready.restconf.split(':')[1]), '127.0.0.1').on('error', () => {});
  onTestFinished(() => void socket.destroy());
  socket.write(
    `PATCH /restconf/data HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: ${length}\r\n\r\n`,
  );
  const sent = new Promise((resolve) => socket.write(bytes, resolve));
  return { socket, sent, outcome: new Promise((resolve) => socket.once('data', (data) => resolve(String(data)))) };
}

test('a request just past the default size, nesting or number of values is refused by name', async () => {
  const controller = await serveCapped(512);
  const none = Buffer.alloc(0);
  expect(await rawPatch(controller, none, REQUEST_LIMIT + 1).outcome).toMatch(/^HTTP\/1.1 413.*max-request-size/s);
  expect(await rawCall(controller, 'Set', none, { length: REQUEST_LIMIT + 1 }).outcome).toEqual([
    RESOURCE_EXHAUSTED,
    expect.stringContaining('max-request-size'),
  ]);
  expect(await patch(controller, '{"ietf-restconf:data":{}}'.padEnd(REQUEST_LIMIT))).toEqual([204, '']);

  const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);
  const refused = (name) => [413, expect.stringContaining(name)];
  expect(await patch(controller, nested(64))).toEqual([400, expect.stringContaining('must be a JSON object')]);
  expect(await patch(controller, nested(65))).toEqual(refused('64 levels (max-nesting)'));
  expect(await patch(controller, '<a>'.repeat(65), 'xml')).toEqual(refused('max-nesting'));
  const update = [json('/topology', JSON.parse(nested(65)))];
  await expect(gnmiOf(controller).Set({ update })).rejects.toMatchObject(refusal('RESOURCE_EXHAUSTED', 'max-nesting'));

  expect(await patch(controller, `[${'0,'.repeat(4_999_999)}0]`)).toEqual(refused('5000000 values (max-values)'));
  // Each is a delete of the empty path.
  const deletes = Buffer.alloc(2 * 5_000_001, '1200', 'hex');
  expect(await rawCall(controller, 'Set', deletes).outcome).toEqual([
    RESOURCE_EXHAUSTED,
    expect.stringContaining('max-values'),
  ]);
  await controller.expectUnharmed(900);
});

test('uploads that stall are dropped, oldest first, and keep out nobody', async () => {
  const controller = await serveCapped(128, ['--max-request-size', '8MiB', '--max-buffered-size', '32MiB']);
  const most = Buffer.alloc(8 * MEBIBYTE - 1, ' ');
  const uploads = [];
  for (let n = 0; n < 40; n++) {
    uploads.push(
      n % 2
        ? rawPatch(controller, most, most.length + 1)
        : rawCall(controller, 'Set', most, { length: most.length + 1 }),
    );
    await uploads.at(-1).sent;
  }
  for (const { outcome } of uploads.slice(0, 35)) expect(String(await outcome)).toContain('max-buffered-size');
  expect(await patch(controller, '{"ietf-restconf:data":{}}'.padEnd(most.length))).toEqual([204, '']);

  // One unknown field of 4 MiB, which compresses to a single packet.
  const bomb = gzipSync(Buffer.concat([Buffer.from('7a80808002', 'hex'), Buffer.alloc(4 * MEBIBYTE)]));
  await Promise.all(
    Array.from({ length: 100 }, () => rawCall(controller, 'Capabilities', bomb, { gzip: true }).outcome),
  );
  await controller.expectUnharmed(400);
});

test('a client that leaves before its answer frees what its request took', async () => {
  const controller = await serveCapped(128, ['--max-buffered-size', '1MiB']);
  const body = '{"ietf-restconf:data":{}}'.padEnd(0.4 * MEBIBYTE);
  for (let n = 0; n < 20; n++) {
    const { socket, sent } = rawPatch(controller, body, body.length + (n % 2));
    await sent;
    socket.destroy();
  }
  await eventually(async () => expect(await patch(controller, body.padEnd(MEBIBYTE))).toEqual([204, '']));
});

const nodes = (count, from = 0) =>
  Array.from({ length: count }, (_, n) => from + n).map((n) => ({
    name: String(n).padEnd(200, '-'),
    'router-id': `10.0.${n >> 8}.${n & 0xff}`,
  }));

test('replies that nobody reads are dropped, over all connections', async () => {
  const controller = await serveCapped(128, ['--max-buffered-size', '4MiB']);
  const gnmi = gnmiOf(controller);
  await gnmi.Set({ update: [json('/topology', { node: nodes(2000) })] });
  const request = api.gnmi.gNMI.service.Get.requestSerialize({ path: [path('/topology')], type: 'CONFIG' });
  const calls = Array.from({ length: 40 }, () => rawCall(controller, 'Get', request));
  await eventually(() => expect(calls.filter(({ stream }) => stream.rstCode).length).toBeGreaterThanOrEqual(30));
  expect((await read(gnmi, '/topology', { type: 'CONFIG' }))['/topology'].node).toHaveLength(2000);
  await controller.expectUnharmed(400);
});

test('subscription 1,001 is refused by name, until another ends', async () => {
  const controller = await serveCapped(128);
  const gnmi = gnmiOf(controller);
  const streams = Array.from({ length: 1000 }, () => subscribe(gnmi, '/speaker/keepalive'));
  await Promise.all(streams.map((stream) => stream.until(isSync)));
  const another = () => subscribe(gnmi, '/speaker/keepalive').until(isSync);
  await expect(another()).rejects.toMatchObject(
    refusal('RESOURCE_EXHAUSTED', '1000 subscriptions is reached (max-subscriptions)'),
  );
  streams[0].call.cancel();
  await eventually(another);
  await controller.expectUnharmed(400);
});

test('a subscriber that stops reading is ended by name, and a quick one misses nothing', async () => {
  const controller = await serveCapped(128, ['--max-subscriber-queue', '1MiB']);
  const [slow, quick] = [0, 1].map(() => subscribe(gnmiOf(controller), '/topology/node/router-id'));
  await Promise.all([slow.until(isSync), quick.until(isSync)]);
  const writer = gnmiOf(controller);
  const [batch, batches] = [500, 40];
  let seen = 0;
  for (let n = 0; n < batches; n++) {
    await writer.Set({ update: [json('/topology', { node: nodes(batch, n * batch) })] });
    await quick.until(({ update }) => (seen += update.update.length) === (n + 1) * batch);
  }
  await expect(slow.until()).rejects.toMatchObject(refusal('RESOURCE_EXHAUSTED', 'max-subscriber-queue'));
  await controller.expectUnharmed(400);
});
