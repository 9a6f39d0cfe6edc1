import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';

/** A hash in the PHC string format: `$scrypt$ln=15,r=8,p=3$SALT$KEY`, with unpadded base64. */
export interface PasswordHash {
  readonly cost: Cost;
  readonly salt: Buffer;
  readonly key: Buffer;
}

/** The parameters of RFC 7914 §2, with N as its logarithm. */
interface Cost {
  readonly ln: number;
  readonly r: number;
  readonly p: number;
}

/** 32 MiB and about a quarter of a second per guess. */
const DEFAULT_COST: Cost = { ln: 15, r: 8, p: 3 };
const SALT_BYTES = 16;
const KEY_BYTES = 32;
const BLOCK_BYTES = 128;
const MAX_MEMORY = 256 * 1024 * 1024;
const FORMAT = /^\$scrypt\$ln=([1-9]\d?),r=([1-9]\d?),p=([1-9]\d?)\$([A-Za-z\d+/]{4,})\$([A-Za-z\d+/]{22,})$/;

function derive(password: string, { ln, r, p }: Cost, salt: Buffer, length: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    scrypt(password.normalize(), salt, length, { N: 2 ** ln, r, p, maxmem: 2 * MAX_MEMORY }, (error, key) =>
      error ? reject(error) : resolve(key),
    );
  });
}

export async function hashPassword(password: string, cost = DEFAULT_COST): Promise<string> {
  const salt = randomBytes(SALT_BYTES);
  const key = await derive(password, cost, salt, KEY_BYTES);
  const text = (bytes: Buffer): string => bytes.toString('base64').replaceAll('=', '');
  return `$scrypt$ln=${cost.ln},r=${cost.r},p=${cost.p}$${text(salt)}$${text(key)}`;
}

/** Undefined if the text is no hash, or asks for more memory than a login may take. */
export function parsePasswordHash(text: string): PasswordHash | undefined {
  const [, ln, r, p, salt, key] = FORMAT.exec(text) ?? [];
  if (salt === undefined || key === undefined) return undefined;
  const cost = { ln: Number(ln), r: Number(r), p: Number(p) };
  if (BLOCK_BYTES * cost.r * 2 ** cost.ln > MAX_MEMORY) return undefined;
  return { cost, salt: Buffer.from(salt, 'base64'), key: Buffer.from(key, 'base64') };
}

export async function verifyPassword(password: string, { cost, salt, key }: PasswordHash): Promise<boolean> {
  return timingSafeEqual(await derive(password, cost, salt, key.length), key);
}
