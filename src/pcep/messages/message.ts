import type { Close } from '../objects/close.js';
import type { Open } from '../objects/open.js';
import type { OpaqueObject } from '../wire/object.js';
import type { ErrorMessage, NotificationMessage } from './notices.js';
import type { InitiateMessage, UpdateMessage } from './operations.js';
import type { ReplyMessage } from './reply.js';
import type { ReportMessage } from './report.js';
import type { RequestMessage } from './request.js';

/** RFC 5440 §6.2. */
export interface OpenMessage {
  readonly kind: 'open';
  readonly open: Open;
  readonly otherObjects?: readonly OpaqueObject[];
}

/** RFC 5440 §6.8. */
export interface CloseMessage {
  readonly kind: 'close';
  readonly close: Close;
  readonly otherObjects?: readonly OpaqueObject[];
}

/** RFC 5440 §6.3. */
export interface KeepaliveMessage {
  readonly kind: 'keepalive';
}

/** RFC 8253 §3.3. */
export interface StartTlsMessage {
  readonly kind: 'start-tls';
}

/** Its receiver answers with `ERROR.capabilityNotSupported` (RFC 5440 §6.9). */
export interface UnknownMessage {
  readonly kind: 'unknown';
  readonly type: number;
  readonly body: Uint8Array;
}

export type Message =
  | OpenMessage
  | KeepaliveMessage
  | RequestMessage
  | ReplyMessage
  | NotificationMessage
  | ErrorMessage
  | CloseMessage
  | ReportMessage
  | UpdateMessage
  | InitiateMessage
  | StartTlsMessage
  | UnknownMessage;
