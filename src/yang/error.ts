import { formatPath, type Path } from './path.js';
import type { Schema } from './schema.js';

/** RFC 8040 §7. */
export type ErrorTag =
  | 'in-use'
  | 'invalid-value'
  | 'too-big'
  | 'missing-attribute'
  | 'bad-attribute'
  | 'unknown-attribute'
  | 'missing-element'
  | 'bad-element'
  | 'unknown-element'
  | 'unknown-namespace'
  | 'access-denied'
  | 'lock-denied'
  | 'resource-denied'
  | 'rollback-failed'
  | 'data-exists'
  | 'data-missing'
  | 'operation-not-supported'
  | 'operation-failed'
  | 'partial-operation'
  | 'malformed-message';

interface ErrorDetails {
  /** Names the keys of `path`. With both, the message starts with the path. */
  readonly schema?: Schema;
  readonly path?: Path;
  readonly appTag?: string;
}

/** A refused request. The message reads `/pcecc/lsp[name=gold]/source: no node "Seatle" in the topology`. */
export class DataError extends Error {
  override readonly name = 'DataError';
  readonly path?: Path;
  readonly appTag?: string;

  constructor(
    readonly tag: ErrorTag,
    /** The message without the path. */
    readonly reason: string,
    { schema, path, appTag }: ErrorDetails = {},
  ) {
    super(schema && path?.length ? `${formatPath(schema, path)}: ${reason}` : reason);
    this.path = path;
    this.appTag = appTag;
  }
}

/** Enough to recognise a value by, without echoing a whole request. */
const MAX_QUOTED_LENGTH = 256;

/** A user's text as a message shows it: in quotes, with control characters escaped. */
export function quoted(text: string): string {
  const json = JSON.stringify(text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}...` : text);
  // JSON leaves DEL and the C1 controls as they are.
  return json.replace(/\p{Cc}/gu, (control) => `\\u00${control.charCodeAt(0).toString(16)}`);
}
