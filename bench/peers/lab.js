// The routers of `pcegate lab`, with a way to send packets through them.
import pino from 'pino';
import { labTopology } from '../../dist/cli/lab-file.js';
import { startTcpLab } from '../../dist/pcc/lab/tcp-lab.js';

let lab;

export async function start(topology, pce) {
  const [host, port] = pce.split(':');
  const controllers = [{ host, port: Number(port) }];
  lab = await startTcpLab(labTopology(topology), { controllers, log: pino({ enabled: false }) });
}

export function countDelivered(lsps) {
  return lsps.filter(({ name, source, destination }) => {
    const { outcome, at } = lab.trace(source, name);
    return outcome === 'delivered' && at === destination;
  }).length;
}

export function cutLink(name) {
  return lab.cutLink(name);
}
