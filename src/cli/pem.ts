import { createSecureContext } from 'node:tls';
import { messageOf } from '../base/message-of.js';
import { FileError, readText } from '../files/text.js';
import type { TlsCredentials } from '../session/settings.js';

type Parts<Value> = { readonly [Part in 'cert' | 'key' | 'ca']?: Value };

/** Reads the files of one end of TLS, so that a wrong one is named at start and not at the first handshake. */
export async function readPem(paths: Parts<string>): Promise<Parts<Buffer>> {
  const read = async (path: string | undefined, label: string): Promise<Buffer | undefined> => {
    if (path === undefined) return undefined;
    const text = await readText(path);
    if (!text.includes(`${label}-----`)) throw new FileError(path, `holds no ${label.toLowerCase()} in PEM format`);
    return Buffer.from(text);
  };
  const parts = {
    cert: await read(paths.cert, 'CERTIFICATE'),
    key: await read(paths.key, 'PRIVATE KEY'),
    ca: await read(paths.ca, 'CERTIFICATE'),
  };
  try {
    createSecureContext(parts);
  } catch (error) {
    throw new Error(`cannot use the certificate ${paths.cert} with the key ${paths.key}: ${messageOf(error)}`);
  }
  return parts;
}

/** The same, as the session layer takes them. Undefined without a certificate. */
export async function readPcepsCredentials(paths: Parts<string>): Promise<TlsCredentials | undefined> {
  const { cert, key, ca } = await readPem(paths);
  return cert && key && { cert: cert.toString(), key: key.toString(), ca: ca?.toString() };
}
