import type { X509Certificate } from 'node:crypto';
import type { Socket } from 'node:net';
import { connect, createServer, type TLSSocket } from 'node:tls';
import { parseAddress } from '../../net/address.js';
import type { Role, TlsCredentials, TlsPeer, TlsSettings } from '../settings.js';

/**
 * Runs the handshake on a connected socket, the PCC as the client (RFC 8253 §3.2). Node prefers the newest version and
 * never uses early data, as RFC 9916 §3 requires. Trust is left to `identify`, which knows about fingerprints.
 */
export function handshake(socket: Socket, role: Role, credentials: TlsCredentials): Promise<TLSSocket> {
  // Without a list of its own, Node would trust every public authority.
  const options = {
    ...credentials,
    ca: credentials.ca ?? [],
    minVersion: 'TLSv1.2',
    rejectUnauthorized: false,
  } as const;
  return new Promise((resolve, reject) => {
    if (role === 'pce') {
      createServer({ ...options, requestCert: true }, resolve)
        .on('tlsClientError', reject)
        .emit('connection', socket);
      return;
    }
    const secured = connect({ ...options, socket, checkServerIdentity: () => undefined }, () => resolve(secured));
    secured.on('error', reject);
  });
}

/** Throws unless the peer is the one expected (RFC 8253 §3.4). */
export function identify(socket: TLSSocket, { identities, fingerprints }: TlsSettings): TlsPeer {
  const certificate = socket.getPeerX509Certificate();
  if (!certificate) throw new Error('the peer presented no certificate');
  const { subject = '', issuer = '', subjectAltName: altNames = '', fingerprint256: fingerprint } = certificate;
  if (fingerprints) {
    if (!fingerprints.map(bareHex).includes(bareHex(fingerprint))) {
      throw new Error(`the peer's certificate has the fingerprint ${fingerprint}, which is not listed`);
    }
  } else if (!socket.authorized) {
    throw new Error(`the peer's certificate is not trusted: ${String(socket.authorizationError)}`);
  } else if (identities && !identities.some((identity) => holds(certificate, identity))) {
    throw new Error(`the peer's certificate is for ${altNames || subject}, not for ${identities.join(' or ')}`);
  }
  return {
    version: socket.getProtocol() ?? '',
    cipher: socket.getCipher().name,
    subject,
    issuer,
    altNames,
    fingerprint,
  };
}

function bareHex(fingerprint: string): string {
  return fingerprint.replaceAll(':', '').toLowerCase();
}

/** The common name counts only where there is no alternative name of the identity's kind. */
function holds(certificate: X509Certificate, identity: string): boolean {
  const address = parseAddress(identity);
  if (address === undefined) {
    // OpenSSL takes a leading dot for a wildcard, so the match is compared too.
    return certificate.checkHost(identity, { wildcards: false })?.toLowerCase() === identity.toLowerCase();
  }
  if (certificate.subjectAltName?.includes('IP Address:')) return certificate.checkIP(address) !== undefined;
  const { subject = '' } = certificate;
  return subject
    .split('\n')
    .some((part) => part.startsWith('CN=') && parseAddress(part.slice('CN='.length)) === address);
}
