import type { User } from '../../datastore/access/authenticator.js';
import { ENDPOINT, FILE, FOLDER, HOST, type Kind, SIZE, SWITCH, TEXT, URLS, count, oneOf } from './kinds.js';

export interface Setting {
  readonly kind: Kind<unknown>;
  readonly help: string;
  readonly default?: string;
  /** Has no flag, because anyone can list a process's arguments. */
  readonly secret?: boolean;
}

const MAX = { workers: 256, depth: 1000, values: 1_000_000_000, subscriptions: 1_000_000, seconds: 86_400 };
/** etcd grants none shorter. */
const MIN_LEASE_SECONDS = 2;

/** `dataDir` is the flag `--data-dir`, the variable `PCEGATE_DATA_DIR`, and `data-dir` in the settings file. */
export const SETTINGS = {
  pcep: { kind: ENDPOINT, default: '0.0.0.0:4189', help: 'where routers connect' },
  grpc: { kind: ENDPOINT, default: '127.0.0.1:9339', help: 'where gNMI and gRPC listen' },
  restconf: { kind: ENDPOINT, default: '127.0.0.1:8080', help: 'where RESTCONF and the web page listen' },
  load: { kind: FILE, help: 'YAML or JSON data to merge at start' },
  workers: {
    kind: count(0, MAX.workers),
    help: 'processes for PCEP sessions (default: processors less one, from 1 to 4)',
  },
  logLevel: {
    kind: oneOf('level', ['debug', 'info', 'warn', 'error']),
    default: 'info',
    help: 'debug, info, warn or error',
  },

  dataDir: { kind: FOLDER, default: 'pcegate-data', help: 'the folder of the store' },
  etcd: { kind: URLS, help: 'keep the store in etcd instead, and elect a leader there' },
  etcdPrefix: { kind: TEXT, default: '/pcegate/', help: 'the start of all keys in etcd' },
  etcdCa: { kind: FILE, help: "the authority of etcd's certificates" },
  etcdCertificate: { kind: FILE, help: 'the client certificate for etcd' },
  etcdKey: { kind: FILE, help: 'its private key' },
  etcdUser: { kind: TEXT, help: 'the user in etcd; its password is PCEGATE_ETCD_PASSWORD' },
  etcdPassword: { kind: TEXT, secret: true, help: 'the password of that user' },
  etcdLease: {
    kind: count(MIN_LEASE_SECONDS, MAX.seconds),
    default: '10',
    help: 'seconds until a silent leader is replaced',
  },
  etcdHistory: {
    kind: count(0, MAX.seconds),
    default: '300',
    help: "seconds of etcd's history to keep; 0 never compacts",
  },
  advertise: { kind: HOST, help: 'the host that standbys send clients to while this controller leads' },

  tlsCertificate: { kind: FILE, help: 'the certificate chain for gNMI, gRPC and RESTCONF' },
  tlsKey: { kind: FILE, help: 'its private key' },
  tlsClientCa: { kind: FILE, help: 'require client certificates from this authority' },
  insecure: { kind: SWITCH, default: 'false', help: 'listen beyond loopback without TLS and users' },
  pcepsCertificate: { kind: FILE, help: 'the certificate chain for PCEP over TLS' },
  pcepsKey: { kind: FILE, help: 'its private key' },
  pcepsCa: { kind: FILE, help: "the authority of the routers' certificates" },

  maxRequestSize: { kind: SIZE, default: '64MiB', help: 'the largest northbound request or loaded file' },
  maxNesting: { kind: count(1, MAX.depth), default: '64', help: 'the deepest nesting in one' },
  maxValues: { kind: count(1, MAX.values), default: '5000000', help: 'the most values in one' },
  maxBufferedSize: { kind: SIZE, default: '256MiB', help: 'all requests and unread replies together' },
  maxSubscriptions: { kind: count(1, MAX.subscriptions), default: '1000', help: 'subscriptions open at once' },
  maxSubscriberQueue: { kind: SIZE, default: '32MiB', help: 'what may wait for one slow subscriber' },
} as const satisfies Record<string, Setting>;

type Table = typeof SETTINGS;

export type SettingName = keyof Table;

export type Settings = {
  readonly [Name in SettingName]:
    | NonNullable<ReturnType<Table[Name]['kind']['parse']>>
    | (Table[Name] extends { default: string } ? never : undefined);
} & { readonly users: readonly User[] };

export const SETTING_NAMES = Object.keys(SETTINGS) as readonly SettingName[];

/** What it takes to reach the store. */
export const STORE_SETTINGS = SETTING_NAMES.filter((name) => /^(dataDir|etcd(?!Lease|History))/.test(name));

export function keyOf(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

export function variableOf(name: string): string {
  return `PCEGATE_${keyOf(name).replaceAll('-', '_').toUpperCase()}`;
}
