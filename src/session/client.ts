import type { Endpoint } from '../net/endpoint.js';
import type {
  ErrorMessage,
  InitiateMessage,
  Message,
  NotificationMessage,
  ReplyMessage,
  UpdateMessage,
} from '../pcep/index.js';
import type { SentError, SessionInfo, SessionStatistics } from './info.js';
import type { SessionSettings } from './settings.js';

/** What a PCE says. Entries that are malformed, or use what was not agreed, have been answered and left out. */
export type ControllerMessage = UpdateMessage | InitiateMessage | ReplyMessage | NotificationMessage | ErrorMessage;

/** The router, as the session layer sees it. No call is made from within a call to the Client. */
export interface ClientListener {
  /** Asked as each connection opens, so that the Open has the LSP-DB version of that moment. */
  settings(controller: Endpoint): SessionSettings;
  up(controller: Endpoint, info: SessionInfo): void;
  message(message: ControllerMessage): void;
  /** Also for each attempt that never came up. The client tries again by itself. */
  down(controller: Endpoint, reason: string): void;
  /** The client is no longer congested. */
  drained?(): void;
  errorSent?(error: SentError): void;
  /** The controller bends a rule, and we allow it. Each text comes once in a session. */
  notice?(text: string): void;
}

/** A PCC's one session, kept open with whichever of its controllers answers. */
export interface Client {
  /** The controller is not keeping up: hold back what can wait, such as the rest of a synchronisation, until `drained`. */
  readonly congested: boolean;
  /** Of the present connection, if there is one. */
  readonly statistics: SessionStatistics | undefined;
  start(listener: ClientListener): void;
  /**
   * Dropped unless the session is up. Throws an EncodeError if the message cannot be encoded. Errors of type 8 count
   * toward the limit on unknown requests.
   */
  send(message: Message): void;
  /** Sends a Close (a value of CLOSE_REASON) after what was sent before. `down` follows, and then a new attempt. */
  close(reason: string, closeReason?: number): void;
  /** Closes the session, with no further call to the listener. `start` may follow. */
  stop(): void;
}
