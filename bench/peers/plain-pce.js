// The least that a stateful PCE does: it decodes each report and keeps it. It checks nothing and has no northbound.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { decodeMessage, Framer, isEndOfSync } from 'pcegate/pcep';
import { deferred } from '../support/cleanup.js';
import { KEEPALIVE, OPEN } from '../support/sr-routers.js';

const tables = [];
const done = deferred();

export async function listen(routers) {
  const server = createServer({ noDelay: true }, (socket) => {
    const [framer, lsps] = [new Framer(), new Map()];
    socket.on('error', () => {}).write(Buffer.concat([OPEN, KEEPALIVE]));
    socket.on('data', (chunk) => {
      framer.push(chunk);
      for (let message; (message = framer.next());) {
        for (const report of decodeMessage(message).reports ?? []) {
          if (!isEndOfSync(report)) lsps.set(report.lsp.plspId, report);
          else if (tables.push(lsps) === routers) done.resolve();
        }
      }
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `127.0.0.1:${server.address().port}`;
}

/** How many LSPs it holds once every router has synchronised. */
export async function synchronized() {
  await done.promise;
  return tables.reduce((sum, { size }) => sum + size, 0);
}
