import type { Endpoints, InterfaceAddress } from '../../pcep/index.js';
import type { Intent, WantedBinding } from '../paths/technology.js';

export type Allocator = 'pce' | 'pcc';

export interface PceccIntent extends Intent {
  readonly labelAllocation: Allocator;
  /** With PCC allocation: the label to ask of each of these nodes. */
  readonly requestedLabels?: ReadonlyMap<string, number>;
  readonly binding?: WantedBinding;
  /** The LSP is configured on its head end. */
  readonly delegated?: boolean;
}

/** One router's part. Its out-label is the next hop's in-label. */
export interface LabelHop {
  /** The CC-ID of the in-label. Absent at the ingress. */
  readonly inId?: number;
  /** The in-label. Absent until a router that allocates it has answered. */
  readonly label?: number;
  readonly requested?: number;
  /** The CC-ID of the out-label. Absent at the egress. */
  readonly outId?: number;
  readonly nextHop?: InterfaceAddress;
}

/** Part of the store's format. */
export interface PceccDetail {
  readonly lspName: string;
  readonly delegated?: boolean;
  readonly endpoints: Endpoints;
  readonly bandwidth: number;
  readonly labelAllocation: Allocator;
  /** One for each node of the route. */
  readonly hops: readonly LabelHop[];
  readonly binding?: WantedBinding;
}
