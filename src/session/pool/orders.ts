import type { Direction, SentError, SessionInfo, SessionStatistics } from '../info.js';
import type { ReportBatch } from '../report-batch.js';
import type { SessionSettings } from '../settings.js';
import type { RouterMessage } from '../transport.js';

/** From the pool to a worker. An ID is never used twice, so nothing meant for one session can reach another. */
export type Order =
  | { readonly kind: 'open'; readonly id: number; readonly settings: SessionSettings; readonly tapped: boolean }
  | { readonly kind: 'send'; readonly ids: readonly number[]; readonly messages: Uint8Array }
  | { readonly kind: 'close'; readonly id: number; readonly reason: string; readonly closeReason?: number }
  | { readonly kind: 'tap'; readonly id: number; readonly tapped: boolean }
  | { readonly kind: 'probe'; readonly id: number }
  | { readonly kind: 'refund'; readonly cost: number };

export type SessionEvent = { readonly id: number } & (
  | { readonly kind: 'up'; readonly info: SessionInfo }
  | { readonly kind: 'reports'; readonly batch: ReportBatch }
  | { readonly kind: 'message'; readonly message: RouterMessage }
  | { readonly kind: 'error-sent'; readonly error: SentError }
  | { readonly kind: 'notice'; readonly text: string }
  | { readonly kind: 'tap'; readonly direction: Direction; readonly bytes: Uint8Array }
  | { readonly kind: 'statistics'; readonly statistics: SessionStatistics }
  | { readonly kind: 'down'; readonly reason: string }
);

/** From a worker to the pool: the events of one turn. */
export interface Bulletin {
  readonly events: readonly SessionEvent[];
  /** What to refund once the engine has handled them. */
  readonly cost: number;
  readonly waitingSessions: number;
}

/** A place where sessions run, as the pool sees it. `C` is a connection that nobody has read from yet. */
export interface Worker<C> {
  /** Follows the order that opens the session. Later orders may overtake it. */
  adopt(id: number, connection: C): void;
  order(orders: readonly Order[]): void;
  /** Resolves once the orders so far have been carried out, and the worker has gone. */
  stop(): Promise<void>;
}

export interface WorkerListener {
  bulletin(bulletin: Bulletin): void;
  /** The worker has lost every session, and a fresh one has taken its place. */
  restarted(cause: string): void;
}
