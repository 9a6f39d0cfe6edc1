import { generateKeyPairSync, randomBytes, sign } from 'node:crypto';

/** Just enough DER to write X.509 certificates (RFC 5280 §4.1), so that tests need no openssl and store no keys. */
function der(tag, ...parts) {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const size = body.length;
  const length = size < 0x80 ? [size] : size < 0x100 ? [0x81, size] : [0x82, size >> 8, size & 0xff];
  return Buffer.concat([Buffer.from([tag, ...length]), body]);
}

const sequence = (...parts) => der(0x30, ...parts);
const oid = (hex) => der(0x06, Buffer.from(hex, 'hex'));
const TRUE = der(0x01, [0xff]);
const ECDSA_WITH_SHA256 = sequence(oid('2a8648ce3d040302'));
const DAY_MS = 24 * 60 * 60 * 1000;

const commonName = (text) => sequence(der(0x31, sequence(oid('550403'), der(0x0c, text))));
const utcTime = (ms) => der(0x17, new Date(ms).toISOString().replace(/^\d\d|[-:T]|\.\d+/g, ''));
const alternativeName = (host) => (/^[\d.]+$/.test(host) ? der(0x87, host.split('.').map(Number)) : der(0x82, host));

function certify(name, extension, issuer?) {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const signed = sequence(
    der(0xa0, der(0x02, [2])),
    der(0x02, [1], randomBytes(8)),
    ECDSA_WITH_SHA256,
    commonName(issuer?.name ?? name),
    sequence(utcTime(Date.now() - DAY_MS), utcTime(Date.now() + DAY_MS)),
    commonName(name),
    publicKey.export({ type: 'spki', format: 'der' }),
    der(0xa3, sequence(extension)),
  );
  const signature = der(0x03, [0], sign('sha256', signed, issuer?.key ?? privateKey));
  const lines = sequence(signed, ECDSA_WITH_SHA256, signature)
    .toString('base64')
    .replace(/.{1,64}/g, '$&\n');
  const cert = `-----BEGIN CERTIFICATE-----\n${lines}-----END CERTIFICATE-----\n`;
  return { name, cert, key: privateKey.export({ type: 'pkcs8', format: 'pem' }) };
}

/** A new authority. Its `cert`, and the `cert` and `key` of what it issues, are PEM text. */
export function certificateAuthority(name = 'test authority') {
  const authority = certify(name, sequence(oid('551d13'), TRUE, der(0x04, sequence(TRUE))));
  return {
    cert: authority.cert,
    issue: (subject, hosts = ['localhost', '127.0.0.1']) =>
      certify(subject, sequence(oid('551d11'), der(0x04, sequence(...hosts.map(alternativeName)))), authority),
  };
}
