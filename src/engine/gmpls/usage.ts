/** What is booked, in the numbers that an operator knows. */

import { slotsInUse, slotsOf, wavelengthsOf, type Multiplex } from '../../pcep/index.js';
import { flowsOf, fromHex } from './circuit.js';
import type { Circuit, HopLabels } from './model.js';

export function channelOf({ label = '' }: HopLabels = {}): number | undefined {
  return wavelengthsOf(fromHex(label))[0]?.n;
}

/** The tributary slots or time slots of each flow. */
export function slotNumbers(circuit: Circuit, hop: HopLabels, multiplex: Multiplex | undefined): number[][] {
  if (!multiplex || multiplex.kind === 'spectrum') return [];
  return flowsOf(circuit).map(({ key, traffic }) =>
    slotsInUse(multiplex, slotsOf(multiplex.kind, fromHex(hop[key] ?? ''), traffic)),
  );
}
