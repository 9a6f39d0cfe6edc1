import { messageOf } from '../../base/message-of.js';
import { type Endpoint, formatEndpoint } from '../../net/endpoint.js';
import type { Cleanup } from '../cleanup.js';

/** The servers wrap the system's error in different ways, but all keep its code or its words. */
const CAUSES: readonly (readonly [RegExp, string])[] = [
  [/EADDRINUSE|already in use/, 'the port is in use'],
  [/EADDRNOTAVAIL|EAFNOSUPPORT|not available/, 'this machine has no such address'],
  [/EACCES|permission denied/, 'permission denied'],
  [/ENOTFOUND|EAI_AGAIN|resolution failed/, 'the host name is unknown'],
];

/** Starts a server, and says which setting to change if it cannot listen. */
export async function listening<Server extends { close(): Promise<void> }>(
  setting: 'pcep' | 'grpc' | 'restconf',
  endpoint: Endpoint,
  cleanup: Cleanup,
  start: (endpoint: Endpoint) => Promise<Server>,
): Promise<Server> {
  try {
    const server = await start(endpoint);
    cleanup.add(() => server.close());
    return server;
  } catch (error) {
    const cause = CAUSES.find(([pattern]) => pattern.test(messageOf(error)))?.[1];
    if (!cause) throw error;
    throw new Error(`cannot listen on ${formatEndpoint(endpoint)}: ${cause}; choose another with --${setting}`);
  }
}
