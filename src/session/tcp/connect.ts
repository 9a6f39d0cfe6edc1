import { connect } from 'node:net';
import { createSecureContext } from 'node:tls';
import { familyOf, type IpAddress } from '../../net/address.js';
import type { Endpoint } from '../../net/endpoint.js';
import type { BackoffSettings } from '../backoff.js';
import type { Client } from '../client.js';
import { Connector, type Dial } from '../connector.js';
import type { TlsCredentials } from '../settings.js';
import { SocketLink } from './socket-link.js';
import { steadyClock } from './steady-clock.js';

interface TcpClientOptions {
  readonly controllers: readonly Endpoint[];
  /** The address by which the controller knows this router. The system chooses when absent. */
  readonly localAddress?: IpAddress;
  readonly credentials?: TlsCredentials;
  readonly backoff?: BackoffSettings;
}

/** A PCC's session over TCP. Throws Node's own error if the credentials cannot be used. */
export function tcpClient({ controllers, localAddress, credentials, backoff }: TcpClientOptions): Client {
  if (credentials) createSecureContext(credentials);
  const dial: Dial = (controller, done) => {
    const socket = connect({ ...controller, ...(localAddress && { localAddress, family: familyOf(localAddress) }) });
    const failed = ({ syscall, code, message }: NodeJS.ErrnoException): void =>
      done(
        syscall === 'bind'
          ? `cannot connect from ${localAddress}, which must be an address of this machine (${code})`
          : `cannot connect: ${code ?? message}`,
      );
    socket.once('error', failed);
    socket.once('connect', () => done(new SocketLink(socket.off('error', failed), 'pcc', credentials)));
    return () =>
      void socket
        .off('error', failed)
        .on('error', () => undefined)
        .destroy();
  };
  return new Connector({ controllers, dial, clock: steadyClock, random: Math.random, backoff });
}
