import { TLSSocket } from 'node:tls';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Authenticator } from '../../datastore/access/authenticator.js';
import type { Principal } from '../../datastore/access/principal.js';
import { socketAddress } from '../../net/address.js';
import { certificateNames } from '../tls.js';
import { refuseForeign } from './origin.js';

declare module 'fastify' {
  interface FastifyRequest {
    /** Who asks. Set before the handler of any route that is not `open`. */
    principal: Principal;
  }
  interface FastifyContextConfig {
    /** The route needs no login. */
    open?: boolean;
  }
}

/** The hook that every request passes before its body is read. */
export function gate(
  authenticator: Authenticator,
  loopbackOnly: boolean,
): (request: FastifyRequest, reply: FastifyReply) => Promise<void> {
  const namesBySocket = new WeakMap<TLSSocket, string[]>();
  const namesOf = (socket: TLSSocket): string[] => {
    const names = namesBySocket.get(socket) ?? certificateNames(socket.getPeerCertificate());
    namesBySocket.set(socket, names);
    return names;
  };
  return async (request, reply) => {
    reply.header('x-content-type-options', 'nosniff');
    const { headers, socket } = request;
    refuseForeign(headers, loopbackOnly);
    if (request.routeOptions.config.open) return;
    request.principal = await authenticator.authenticate({
      protocol: 'restconf',
      address: socketAddress(socket.remoteAddress ?? ''),
      authorization: headers.authorization,
      certificateNames: socket instanceof TLSSocket && socket.authorized ? namesOf(socket) : [],
    });
  };
}
