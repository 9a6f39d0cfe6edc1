import type { EventEmitter } from 'node:events';
import type { Claim } from './network/claims.js';
import type { ErrorRecord, Peer } from './peers/peer.js';
import type { InstructionChange } from './peers/instruction-table.js';
import type { LspChange } from './peers/lsp-table.js';
import type { NotificationMessage, RequestMessage } from '../pcep/index.js';

/** The names of what a change of configuration touched. */
export interface TopologyChange {
  readonly nodes: readonly string[];
  readonly links: readonly string[];
}

/** What happens in the network. The engine's parts learn of each other's changes here, and so does the northbound. */
export type NetworkEvents = EventEmitter<{
  /** A session came up, finished or restarted synchronising, ended, or was forgotten; or its node changed. */
  session: [peer: Peer];
  /** The router has become another node, or none. What it holds is to be booked under that name at once. */
  renamed: [peer: Peer];
  /** Comes before `session`, when the router's tables have become complete. */
  synchronized: [peer: Peer];
  lsp: [peer: Peer, change: LspChange];
  instruction: [peer: Peer, change: InstructionChange];
  pcepError: [peer: Peer, error: ErrorRecord];
  /** Path requests, and the notifications that cancel them. */
  message: [peer: Peer, message: RequestMessage | NotificationMessage];
  claim: [claim: Claim, freed: boolean];
  /** The speaker's settings have changed. */
  settings: [];
  topology: [change: TopologyChange];
}>;
