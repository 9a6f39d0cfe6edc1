// Records what a controller asks of its routers, and asks it again with no engine.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { decodeMessage, Framer, messageKind, splitReports } from 'pcegate/pcep';
import { defer, deferred, eventually } from './cleanup.js';
import { timed } from './figures.js';
import { startPeer } from './processes.js';
import { KEEPALIVE } from './sr-routers.js';

async function listen(accept) {
  const server = createServer({ noDelay: true }, (socket) => {
    defer(() => socket.destroy());
    accept(socket.on('error', () => {}));
  });
  defer(() => server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `127.0.0.1:${server.address().port}`;
}

function onMessages(socket, receive) {
  const framer = new Framer();
  socket.on('data', (chunk) => {
    framer.push(chunk);
    for (let message; (message = framer.next());) receive(message, messageKind(message));
  });
}

/** A relay to the controller. It fills `scripts` with the Open and the requests that each router is sent. */
export function record(pce, scripts) {
  const [host, port] = pce.split(':');
  return listen((router) => {
    const script = { messages: [], requests: 0 };
    scripts.set(router.remoteAddress, script);
    const controller = connect({ host, port, localAddress: router.remoteAddress, noDelay: true });
    defer(() => controller.destroy());
    router.pipe(controller.on('error', () => {})).pipe(router);
    onMessages(controller, (bytes, kind) => {
      if (kind === 'open') script.open = bytes;
      if (kind !== 'initiate' && kind !== 'update') return;
      const { requests, updates } = decodeMessage(bytes);
      script.messages.push(bytes);
      script.requests += (requests ?? updates).length;
    });
  });
}

/**
 * Sends new lab routers their scripts, each in one write, and times their answers. Nothing waits for an earlier stage
 * or for a disk, so no controller could be faster with these routers.
 */
export async function replay(topology, scripts) {
  const [synchronized, answered] = [deferred(), deferred()];
  const sockets = new Map();
  let unanswered = [...scripts.values()].reduce((sum, { requests }) => sum + requests, 0);
  const address = await listen((socket) => {
    socket.write(Buffer.concat([scripts.get(socket.remoteAddress).open, KEEPALIVE]));
    onMessages(socket, (bytes, kind) => {
      assert.notEqual(kind, 'error');
      if (kind !== 'report') return;
      if (sockets.has(socket)) unanswered -= splitReports(bytes).length;
      else sockets.set(socket, Buffer.concat(scripts.get(socket.remoteAddress).messages));
      if (sockets.size === scripts.size) synchronized.resolve();
      if (unanswered === 0) answered.resolve();
    });
  });
  const lab = startPeer('lab');
  await lab.call('start', topology, address);
  await eventually('the lab', synchronized.promise);
  const ms = await timed(() => {
    for (const [socket, bytes] of sockets) socket.write(bytes);
    return eventually('the answers', answered.promise);
  });
  return { lab, ms };
}
