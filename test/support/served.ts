import { once } from 'node:events';
import { connect } from 'node:net';
import { onTestFinished } from 'vitest';
import { FREE_PORTS, startCli } from './cli.js';

const TOPOLOGY = 'pcegate-topology:topology';

/** A real `pcegate serve` on free ports, once it is ready. It is killed when the test finishes. */
export async function serve(args, options) {
  const cli = startCli(['serve', ...FREE_PORTS, '--workers', '1', ...args], options);
  const ready = await cli.ready();
  const http = (path, init) => fetch(`http://${ready.restconf}${path}`, init);
  const send = (method, path, body) =>
    http(`/restconf/data${path.replace(/^\w/, '/$&')}`, {
      method,
      headers: body && { 'content-type': 'application/yang-data+json' },
      body: body && JSON.stringify(body),
    });
  const read = async (path) => {
    const response = await send('GET', path);
    if (!response.ok) throw new Error(`GET ${path}: ${await response.text()}`);
    return Object.values(await response.json())[0];
  };
  return {
    cli,
    ready,
    http,
    /** Paths start below /restconf/data. */
    send,
    read,
    /** Writes a node whose name is its address, and resolves to the response. */
    putNode: (address) =>
      send('PUT', `${TOPOLOGY}/node=${address}`, {
        'pcegate-topology:node': [{ name: address, 'router-id': address }],
      }),
    nodeNames: async () => (await read(`${TOPOLOGY}?content=config`)).node.map(({ name }) => name),
    /** Connects to the PCEP port. `spoke` resolves at the first bytes; `heard` to all of them in hex, at the end. */
    dial() {
      const socket = connect(Number(ready.pcep.split(':')[1]), '127.0.0.1').on('error', () => {});
      onTestFinished(() => void socket.destroy());
      let hex = '';
      socket.on('data', (bytes) => (hex += bytes.toString('hex')));
      const heard = new Promise((resolve) => socket.on('close', () => resolve(hex)));
      return { socket, heard, spoke: Promise.race([once(socket, 'data').catch(() => {}), heard]) };
    },
  };
}

/** Writes nodes from several clients until a write fails. Calls `after(count)` at each one that is acknowledged. */
export async function writeUntilRefused(controller, after) {
  const acknowledged = [];
  let next = 0;
  const client = async () => {
    for (;;) {
      const address = `10.0.${++next >> 8}.${next & 0xff}`;
      const response = await controller.putNode(address).catch(() => undefined);
      if (!response?.ok) return;
      after(acknowledged.push(address));
    }
  };
  await Promise.all([client(), client(), client(), client()]);
  return acknowledged;
}
