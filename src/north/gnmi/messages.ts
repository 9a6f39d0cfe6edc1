/** The requests of proto/gnmi as they are decoded. An enum value that we do not know stays a number. */

export interface GnmiPath {
  readonly origin?: string;
  readonly target?: string;
  readonly elem: readonly { readonly name?: string; readonly key?: Readonly<Record<string, string>> }[];
  readonly element: readonly string[];
}

export type TypedValue =
  | { readonly value: 'string_val'; readonly string_val: string }
  | { readonly value: 'ascii_val'; readonly ascii_val: string }
  | { readonly value: 'int_val'; readonly int_val: string }
  | { readonly value: 'uint_val'; readonly uint_val: string }
  | { readonly value: 'bool_val'; readonly bool_val: boolean }
  | { readonly value: 'bytes_val'; readonly bytes_val: Buffer }
  | { readonly value: 'float_val'; readonly float_val: number }
  | { readonly value: 'double_val'; readonly double_val: number }
  | { readonly value: 'decimal_val'; readonly decimal_val: { readonly digits?: string; readonly precision?: number } }
  | { readonly value: 'leaflist_val'; readonly leaflist_val: { readonly element: readonly TypedValue[] } }
  | { readonly value: 'json_val'; readonly json_val: Buffer }
  | { readonly value: 'json_ietf_val'; readonly json_ietf_val: Buffer }
  | { readonly value?: 'any_val' | 'proto_bytes' };

export interface GnmiUpdate {
  readonly path?: GnmiPath;
  readonly val?: TypedValue;
}

export interface Duration {
  readonly seconds?: string;
  readonly nanos?: number;
}

export interface Commit {
  readonly id?: string;
  readonly action?: 'commit' | 'confirm' | 'cancel' | 'set_rollback_duration';
  readonly commit?: { readonly rollback_duration?: Duration };
  readonly set_rollback_duration?: { readonly rollback_duration?: Duration };
}

export interface MasterArbitration {
  readonly role?: { readonly id?: string };
  readonly election_id?: { readonly high?: string; readonly low?: string };
}

export interface Extension {
  readonly ext?: 'registered_ext' | 'master_arbitration' | 'history' | 'commit' | 'depth';
  readonly master_arbitration?: MasterArbitration;
  readonly commit?: Commit;
  readonly depth?: { readonly level?: number };
}

export interface Extensible {
  readonly extension: readonly Extension[];
}

/** What a Get and a subscription have in common. */
export interface ReadRequest {
  readonly prefix?: GnmiPath;
  readonly encoding?: string | number;
  readonly use_models: readonly { readonly name?: string; readonly version?: string }[];
}

export interface GetRequest extends ReadRequest, Extensible {
  readonly path: readonly GnmiPath[];
  readonly type?: string | number;
}

export interface SetRequest extends Extensible {
  readonly prefix?: GnmiPath;
  readonly delete: readonly GnmiPath[];
  readonly replace: readonly GnmiUpdate[];
  readonly update: readonly GnmiUpdate[];
  readonly union_replace: readonly GnmiUpdate[];
}

export interface GnmiSubscription {
  readonly path?: GnmiPath;
  readonly mode?: 'TARGET_DEFINED' | 'ON_CHANGE' | 'SAMPLE' | number;
  readonly sample_interval?: string;
  readonly heartbeat_interval?: string;
  readonly suppress_redundant?: boolean;
}

interface SubscriptionList extends ReadRequest {
  readonly subscription: readonly GnmiSubscription[];
  readonly mode?: 'STREAM' | 'ONCE' | 'POLL' | number;
  readonly updates_only?: boolean;
}

export interface SubscribeRequest extends Extensible {
  readonly subscribe?: SubscriptionList;
  readonly poll?: object;
}

export const ENCODINGS = ['JSON', 'JSON_IETF', 'PROTO'] as const;

export type Encoding = (typeof ENCODINGS)[number];

export const NANOSECONDS_PER_MS = 1_000_000;

/** Nanoseconds since 1970 (§2.2.1), for a time in milliseconds. */
export function timestampOf(time: number): bigint {
  return BigInt(Math.floor(time)) * BigInt(NANOSECONDS_PER_MS);
}
