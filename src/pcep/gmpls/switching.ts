import type { Endpoints } from '../objects/endpoints.js';
import { SWITCHING_TYPE, type LabelRequest } from './label-restrictions.js';

/** The kinds of link that a topology can have. */
export type Switching = 'packet' | 'l2sc' | 'tdm' | 'otn-tdm' | 'lsc';

const SWITCHINGS: Partial<Record<number, Switching>> = {
  [SWITCHING_TYPE.packet]: 'packet',
  [SWITCHING_TYPE.layer2]: 'l2sc',
  [SWITCHING_TYPE.tdm]: 'tdm',
  [SWITCHING_TYPE.otnTdm]: 'otn-tdm',
  [SWITCHING_TYPE.lambda]: 'lsc',
  [SWITCHING_TYPE.wson]: 'lsc',
  [SWITCHING_TYPE.flexiGrid]: 'lsc',
};

export function switchingOf(switchingType: number): Switching | undefined {
  return SWITCHINGS[switchingType];
}

/** What an LSP switches and carries: the first LABEL-REQUEST of its endpoints (RFC 9504 §6.1). */
export function labelRequestOf(endpoints: Endpoints | undefined): LabelRequest | undefined {
  const { source, destination } = endpoints?.generalized ?? {};
  return [source, destination].flatMap((end) => end?.restrictions ?? []).find((each) => each.labelRequest)
    ?.labelRequest;
}
