import { createSocket } from 'node:dgram';
import { type IpAddress, familyOf, isLoopback } from '../../net/address.js';
import type { Endpoint } from '../../net/endpoint.js';
import type { BackoffSettings } from '../../session/backoff.js';
import { systemClock } from '../../session/clock.js';
import { tcpClient } from '../../session/tcp/connect.js';
import { Lab, type LabOptions } from './lab.js';
import { type LabNode, type LabTopology, pcepAddressOf } from './topology.js';

export interface TcpLabOptions extends Omit<LabOptions, 'connect' | 'clock'> {
  readonly controllers: readonly Endpoint[];
  readonly backoff?: BackoffSettings;
}

/** Starts a lab whose routers connect over TCP, each from its own address. It does not wait for the sessions. */
export async function startTcpLab(topology: LabTopology, options: TcpLabOptions): Promise<Lab> {
  const { controllers, backoff } = options;
  await checkAddresses(topology);
  const connect: LabOptions['connect'] = (localAddress) => tcpClient({ controllers, localAddress, backoff });
  const lab = new Lab(topology, { ...options, connect, clock: systemClock });
  await lab.start();
  return lab;
}

/** Throws an error that says what to do if this machine lacks an address that a router must connect from. */
export async function checkAddresses({ nodes }: LabTopology): Promise<void> {
  const missing: LabNode[] = [];
  for (const node of nodes) if (!(await isOurs(pcepAddressOf(node)))) missing.push(node);
  if (missing.length > 0) throw new Error(missingAddresses(missing, process.platform));
}

export function missingAddresses(nodes: readonly LabNode[], platform: NodeJS.Platform): string {
  const foreign = nodes.find((node) => !isLoopback(pcepAddressOf(node)) || familyOf(pcepAddressOf(node)) === 6);
  if (foreign) {
    return (
      `node "${foreign.name}" would connect from ${pcepAddressOf(foreign)}, which is not an address of this machine; ` +
      'give it a pcep-address in 127.0.0.0/8, as `pcegate import --lab` does'
    );
  }
  const add = platform === 'linux' ? 'ip address add $a/8 dev lo' : 'ifconfig lo0 alias $a up';
  const addresses = nodes.map(pcepAddressOf).join(' ');
  return `each router needs a loopback address of its own; add them with: for a in ${addresses}; do sudo ${add}; done`;
}

/** Binding sends nothing, and fails for an address that no interface has. */
function isOurs(address: IpAddress): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = createSocket(familyOf(address) === 4 ? 'udp4' : 'udp6');
    socket.once('error', ({ code }: NodeJS.ErrnoException) => socket.close(() => resolve(code !== 'EADDRNOTAVAIL')));
    socket.bind({ address, exclusive: true }, () => socket.close(() => resolve(true)));
  });
}
