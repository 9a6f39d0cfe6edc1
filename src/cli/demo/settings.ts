import { createServer } from 'node:net';
import { type Endpoint, formatEndpoint, isEveryAddress } from '../../net/endpoint.js';
import { UsageError } from '../errors.js';
import type { SettingFlags } from '../settings/flags.js';
import { resolveSettings } from '../settings/resolve.js';
import { type Settings, variableOf } from '../settings/table.js';

const ADDRESSES = ['pcep', 'grpc', 'restconf'] as const;
const LOOPBACK = '127.0.0.1';

/**
 * Of the variables, only the addresses count: others may name a real controller's store, which example paths must
 * never reach. `notes` tell of the default ports that were taken.
 */
export async function demoSettings(
  flags: SettingFlags,
  defaults: SettingFlags,
): Promise<{ settings: Settings; notes: string[] }> {
  const variable = (name: (typeof ADDRESSES)[number]): string | undefined => process.env[variableOf(name)] || undefined;
  const variables = ADDRESSES.map((name) => [variableOf(name), variable(name) ?? defaults[name]?.toString()] as const);
  let settings = await resolveSettings(flags, Object.fromEntries(variables));
  const notes: string[] = [];
  for (const name of ADDRESSES) {
    const endpoint = settings[name];
    if ((flags[name] ?? variable(name)) !== undefined || !(await isTaken(endpoint))) continue;
    notes.push(`${formatEndpoint(endpoint)} is in use, so --${name} takes a free port.`);
    settings = { ...settings, [name]: { ...endpoint, port: 0 } };
  }
  const pcep = settings.pcep.host === 'localhost' ? { ...settings.pcep, host: LOOPBACK } : settings.pcep;
  if (reachable(pcep).host.includes(':'))
    throw new UsageError("--pcep needs an IPv4 address, as the demo's routers have");
  return { settings: { ...settings, pcep, workers: 1 }, notes };
}

/** Where this machine connects to a server that listens on the endpoint. */
export function reachable(endpoint: Endpoint): Endpoint {
  return isEveryAddress(endpoint.host) ? { ...endpoint, host: LOOPBACK } : endpoint;
}

function isTaken(endpoint: Endpoint): Promise<boolean> {
  return new Promise((resolve) => {
    const probe = createServer((socket) => socket.destroy());
    probe.once('error', () => resolve(true)).listen(endpoint, () => probe.close(() => resolve(false)));
  });
}
