import { ERROR, PATH_SETUP_TYPE } from '../pcep/index.js';
import { GMPLS } from './gmpls/technology.js';
import type { Description } from './item.js';
import type { Technology } from './lsp/technology.js';
import { RSVP_TE } from './mpls/rsvp-te.js';
import { SEGMENT_ROUTING } from './mpls/segment-routing.js';
import { PCECC } from './pcecc/technology.js';
import { Refusal } from './refusal.js';

/** The one place that tells the kinds of LSP apart. */
export function technologyOf({ srp, lsp }: Description): Technology {
  switch (srp.pathSetupType) {
    case PATH_SETUP_TYPE.rsvpTe:
      return lsp.extendedFlags?.gmpls ? GMPLS : RSVP_TE;
    case PATH_SETUP_TYPE.sr:
      return SEGMENT_ROUTING;
    case PATH_SETUP_TYPE.pcecc:
      return PCECC;
    default:
      throw new Refusal(ERROR.unacceptableInstantiation, `path setup type ${srp.pathSetupType} has no LSPs`);
  }
}
