/** The program of a session worker. */

import type { Socket } from 'node:net';
import { Host } from '../pool/host.js';
import { SocketLink } from './socket-link.js';
import { steadyClock } from './steady-clock.js';
import { Watchdog, type FromWorker, type ToWorker, type WorkerSettings } from './worker-channel.js';

const host = new Host(steadyClock, (bulletin) => post({ kind: 'bulletin', bulletin }));
let settings: WorkerSettings | undefined;
let watchdog: Watchdog | undefined;

/** A failure means that the controller has gone, which `disconnect` deals with. */
function post(message: FromWorker): void {
  process.send?.(message, undefined, undefined, () => undefined);
}

function start({ stallSeconds }: WorkerSettings): void {
  const pulse = (): void => post({ kind: 'pulse' });
  // Keepalives from a frozen controller's workers would keep its routers from ever trying another.
  watchdog = new Watchdog(stallSeconds, pulse, () => host.closeAll(`the controller stalled for ${stallSeconds} s`));
  pulse();
}

process.on('message', (message: ToWorker, socket) => {
  watchdog?.heard();
  switch (message.kind) {
    case 'start':
      return start((settings = message.settings));
    case 'adopt':
      if (socket) host.adopt(message.id, new SocketLink(socket as Socket, 'pce', settings?.credentials));
      return;
    case 'orders':
      return host.order(message.orders);
    case 'stop':
      return process.disconnect();
    case 'pulse':
      return;
  }
});

// With the channel and the sockets closed, nothing keeps the process alive.
process.on('disconnect', () => host.closeAll('the controller has gone'));

// A terminal or a service manager signals the whole group, and it is the controller that decides when sessions end.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => undefined);
