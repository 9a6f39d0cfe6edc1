import type { Capabilities } from '../../../engine/beneath.js';
import type { DataObject } from '../../../yang/data.js';

/** `limitsDepth` is undefined for a PCE, whose Open says nothing of its SID depth (RFC 8664 §4.1.2). */
export function renderCapabilities(offered: Capabilities, limitsDepth?: boolean): DataObject {
  const { stateful, update, segmentRouting } = offered;
  const bits = { gmpls: offered.gmpls, active: stateful && update, passive: stateful };
  return {
    capability: Object.entries(bits)
      .flatMap(([bit, set]) => (set ? bit : []))
      .join(' '),
    'pce-initiated': offered.instantiation,
    'include-db-ver': offered.dbVersion,
    'trigger-resync': offered.triggeredResync,
    'trigger-initial-sync': offered.triggeredInitialSync,
    'incremental-sync': offered.incrementalSync,
    'sr-mpls': {
      enabled: segmentRouting,
      'no-msd-limit': segmentRouting && limitsDepth !== undefined ? !limitsDepth : undefined,
    },
    'stateful-gmpls': { enabled: offered.gmpls && offered.gmplsReport },
  };
}
