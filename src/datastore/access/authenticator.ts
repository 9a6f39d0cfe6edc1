import { createHmac, randomBytes } from 'node:crypto';
import type { Logger } from 'pino';
import { ServiceError } from '../service-error.js';
import { LoginThrottle } from './login-throttle.js';
import { parsePasswordHash, verifyPassword, type PasswordHash } from './password.js';
import type { Principal, Role } from './principal.js';

/** A user has any of the three ways to log in. */
export interface User {
  readonly name: string;
  readonly role: Role;
  /** From `hashPassword`. */
  readonly passwordHash?: string;
  readonly token?: string;
  /** The common name, or a DNS, URI or email alternative name, of a client certificate. */
  readonly certificateName?: string;
}

/** What a request presents. An empty text counts as absent, because some clients always send the fields. */
interface Credentials {
  readonly protocol: string;
  readonly address?: string;
  /** An `Authorization` header: `Basic` (RFC 7617) or `Bearer` (RFC 6750). */
  readonly authorization?: string;
  readonly username?: string;
  readonly password?: string;
  /** The names in a client certificate that TLS has verified. */
  readonly certificateNames?: readonly string[];
}

type Secret = { readonly token: string } | { readonly username: string; readonly password: string };

interface Account {
  readonly user: User;
  readonly hash: PasswordHash;
}

const MIN_TOKEN_LENGTH = 16;
const DIGEST_KEY_BYTES = 32;

/** Turns credentials into a principal. With no users, everyone is `anonymous` and may write. */
export class Authenticator {
  private readonly digestKey = randomBytes(DIGEST_KEY_BYTES);
  /** Tokens, and passwords once verified, by keyed digest: a look-up is quick and its timing tells nothing. */
  private readonly known = new Map<string, User>();
  private readonly passwords = new Map<string, Account>();
  private readonly attempts = new Map<string, Promise<User | undefined>>();
  private readonly certificates = new Map<string, User>();

  /** Throws an error that names the user whose settings are unusable. */
  constructor(
    private readonly users: readonly User[],
    private readonly log: Logger,
    private readonly throttle = new LoginThrottle(),
  ) {
    const names = new Set<string>();
    for (const user of users) {
      const problem = names.has(user.name) ? 'is listed twice' : this.admit(user);
      if (problem) throw new Error(`user ${JSON.stringify(user.name)} ${problem}`);
      names.add(user.name);
    }
  }

  get hasUsers(): boolean {
    return this.users.length > 0;
  }

  /** Throws a `ServiceError`. A password or token, if presented, decides; otherwise the certificate does. */
  async authenticate(credentials: Credentials): Promise<Principal> {
    const { protocol, address, certificateNames = [] } = credentials;
    if (!this.hasUsers) return { name: certificateNames[0] ?? 'anonymous', role: 'read-write', protocol, address };
    const secret = secretOf(credentials);
    const user = secret
      ? await this.logIn(secret, address ?? '')
      : certificateNames.map((name) => this.certificates.get(name)).find(Boolean);
    if (user) return { name: user.name, role: user.role, protocol, address };
    if (!secret) throw new ServiceError('unauthenticated', "log in with a user's password, token or certificate");
    // People type passwords into the name field, so only the names of real users are logged.
    this.log.warn({ user: this.accountOf(secret)?.user.name, protocol, address }, 'login failed');
    throw new ServiceError('unauthenticated', 'wrong user name, password or token');
  }

  /** Returns what is wrong with the user, if anything. */
  private admit(user: User): string | undefined {
    const { passwordHash, token, certificateName } = user;
    if (!passwordHash && !token && !certificateName) return 'needs a password hash, a token or a certificate name';
    if (passwordHash) {
      const hash = parsePasswordHash(passwordHash);
      if (!hash) return 'has a password hash that is not valid; make one with "pcegate hash-password"';
      this.passwords.set(user.name, { user, hash });
    }
    if (token) {
      if (token.length < MIN_TOKEN_LENGTH) return `needs a token of at least ${MIN_TOKEN_LENGTH} characters`;
      if (this.known.has(this.digest({ token }))) return "has another user's token";
      this.known.set(this.digest({ token }), user);
    }
    if (certificateName) {
      if (this.certificates.has(certificateName)) return "has another user's certificate name";
      this.certificates.set(certificateName, user);
    }
    return undefined;
  }

  private async logIn(secret: Secret, address: string): Promise<User | undefined> {
    const digest = this.digest(secret);
    const name = this.accountOf(secret)?.user.name;
    const quick = name !== undefined && this.throttle.suspects(address, name) ? undefined : this.known.get(digest);
    if (quick) return quick;
    // A client that opens with many requests at once takes one turn.
    const id = `${address} ${digest}`;
    const check = async (): Promise<User | undefined> => this.known.get(digest) ?? this.verify(secret, digest);
    const attempt =
      this.attempts.get(id) ?? this.throttle.attempt(address, name, check).finally(() => this.attempts.delete(id));
    this.attempts.set(id, attempt);
    return attempt;
  }

  private accountOf(secret: Secret): Account | undefined {
    return 'username' in secret ? this.passwords.get(secret.username) : undefined;
  }

  private async verify(secret: Secret, digest: string): Promise<User | undefined> {
    if ('token' in secret) return undefined;
    const account = this.accountOf(secret);
    // An unknown name costs as much as a known one, so the time taken does not tell which names exist.
    const [standIn] = this.passwords.values();
    const hash = (account ?? standIn)?.hash;
    if (!hash || !(await verifyPassword(secret.password, hash)) || !account) return undefined;
    this.known.set(digest, account.user);
    return account.user;
  }

  private digest(secret: Secret): string {
    const parts = 'token' in secret ? [secret.token] : [secret.username, secret.password.normalize()];
    return createHmac('sha256', this.digestKey).update(JSON.stringify(parts)).digest('base64');
  }
}

function secretOf({ authorization, username, password = '' }: Credentials): Secret | undefined {
  if (!authorization) return username ? { username, password } : undefined;
  const [, scheme = '', value = ''] = /^(\S+) +(.*)$/.exec(authorization.trim()) ?? [];
  if (scheme.toLowerCase() !== 'basic') return { token: scheme.toLowerCase() === 'bearer' ? value : '' };
  const [name = '', ...rest] = Buffer.from(value, 'base64').toString().split(':');
  return { username: name, password: rest.join(':') };
}
