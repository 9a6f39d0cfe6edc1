import type { Clock } from '../clock.js';
import type { Link } from '../link.js';
import { Host } from './host.js';
import type { Worker, WorkerListener } from './orders.js';

/** A worker on the engine's own thread. */
export function inlineWorker<C>(clock: Clock, linkOf: (connection: C) => Link, listener: WorkerListener): Worker<C> {
  const host = new Host(clock, (bulletin) => listener.bulletin(bulletin));
  return {
    adopt: (id, connection) => host.adopt(id, linkOf(connection)),
    order: (orders) => host.order(orders),
    stop: () => Promise.resolve(host.closeAll('the controller is stopping')),
  };
}
