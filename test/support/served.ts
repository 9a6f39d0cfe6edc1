import { once } from 'node:events';
import { connect } from 'node:net';
import { onTestFinished } from 'vitest';
import { FREE_PORTS, startCli } from './cli.js';

/** A real `pcegate serve` on free ports, once it is ready. It is killed when the test finishes. */
export async function serve(args, options) {
  const cli = startCli(['serve', ...FREE_PORTS, '--workers', '1', ...args], options);
  const ready = await cli.ready();
  const http = (path, init) => fetch(`http://${ready.restconf}${path}`, init);
  const TOPOLOGY = '/restconf/data/pcegate-topology:topology';
  return {
    cli,
    ready,
    http,
    /** Writes a node whose name is its address, and resolves to the response. */
    putNode: (address) =>
      http(`${TOPOLOGY}/node=${address}`, {
        method: 'PUT',
        headers: { 'content-type': 'application/yang-data+json' },
        body: JSON.stringify({ 'pcegate-topology:node': [{ name: address, 'router-id': address }] }),
      }),
    async nodeNames() {
      const body = await (await http(`${TOPOLOGY}?content=config`)).json();
      return body['pcegate-topology:topology'].node.map(({ name }) => name);
    },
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
