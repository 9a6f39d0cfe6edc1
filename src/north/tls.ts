import { readFile } from 'node:fs/promises';
import { createSecureContext, type PeerCertificate } from 'node:tls';
import type { Logger } from 'pino';
import { messageOf } from '../base/message-of.js';

/** Paths of PEM files. */
interface TlsFiles {
  readonly certificate: string;
  readonly key: string;
  /** The authorities of client certificates. Turns on mutual TLS: a client without a certificate is refused. */
  readonly clientCa?: string;
}

/** Named as `tls.createSecureContext` names them. */
interface TlsMaterial {
  readonly cert: Buffer;
  readonly key: Buffer;
  readonly ca?: Buffer;
}

/** Polling also sees a swapped symbolic link, which is how Kubernetes and certbot renew. */
const POLL_MS = 2000;

/** The certificates of the northbound servers, kept current as their files change. */
export class TlsSource {
  private readonly listeners = new Set<(material: TlsMaterial) => void>();
  private readonly timer: NodeJS.Timeout;
  private lastProblem?: string;

  private constructor(
    private readonly files: TlsFiles,
    private material: TlsMaterial,
    private readonly log: Logger,
    pollMs: number,
  ) {
    this.timer = setInterval(() => void this.reload(), pollMs).unref();
  }

  /** Throws an error that names the unusable file. */
  static async open(files: TlsFiles, log: Logger, pollMs = POLL_MS): Promise<TlsSource> {
    return new TlsSource(files, checked(await load(files), files), log, pollMs);
  }

  get current(): TlsMaterial {
    return this.material;
  }

  /** Calls the listener after each renewal, until the returned function is called. */
  onChange(listener: (material: TlsMaterial) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  close(): void {
    clearInterval(this.timer);
  }

  private async reload(): Promise<void> {
    try {
      const next = await load(this.files);
      const same = (['cert', 'key', 'ca'] as const).every((part) => String(next[part]) === String(this.material[part]));
      if (same) return;
      this.material = checked(next, this.files);
      this.lastProblem = undefined;
      for (const listener of this.listeners) listener(next);
      this.log.info({ certificate: this.files.certificate }, 'reloaded the TLS certificates');
    } catch (error) {
      const problem = messageOf(error);
      if (problem !== this.lastProblem) this.log.warn({ problem }, 'keeping the TLS certificates in use');
      this.lastProblem = problem;
    }
  }
}

async function readPem(file: string, label: 'CERTIFICATE' | 'PRIVATE KEY'): Promise<Buffer> {
  const what = `TLS ${label.toLowerCase()}`;
  const bytes = await readFile(file).catch((error: unknown) => {
    throw new Error(`cannot read the ${what} ${file}: ${messageOf(error)}`);
  });
  if (!bytes.includes(`${label}-----`)) throw new Error(`${file} holds no ${what} in PEM form, saved as ASCII`);
  return bytes;
}

async function load({ certificate, key, clientCa }: TlsFiles): Promise<TlsMaterial> {
  return {
    cert: await readPem(certificate, 'CERTIFICATE'),
    key: await readPem(key, 'PRIVATE KEY'),
    ca: clientCa === undefined ? undefined : await readPem(clientCa, 'CERTIFICATE'),
  };
}

function checked(material: TlsMaterial, { certificate, key }: TlsFiles): TlsMaterial {
  try {
    createSecureContext(material);
    return material;
  } catch (error) {
    throw new Error(`cannot use the TLS certificate ${certificate} with the key ${key}: ${messageOf(error)}`);
  }
}

/** The names by which a verified client certificate can match a user. */
export function certificateNames({ subject, subjectaltname = '' }: Partial<PeerCertificate>): string[] {
  // Node quotes a name that holds a comma and escapes the comma, so splitting cannot forge a name.
  const alternatives = subjectaltname.split(', ').map((name) => /^(?:DNS|URI|email):([^"].*)$/.exec(name)?.[1] ?? []);
  return [subject?.CN ?? [], ...alternatives].flat();
}
