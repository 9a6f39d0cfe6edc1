import { ERROR, LSP_ERROR, PATH_SETUP_TYPE, type UpdateRequest } from '../../pcep/index.js';
import { reasonOf } from '../forwarding.js';
import { describedBy, isGmpls } from '../gmpls/description.js';
import { joinProtection } from '../gmpls/protection.js';
import { type Item, isLsp } from '../item.js';
import type { Orphans } from '../orphans.js';
import { Refusal } from '../refusal.js';
import type { Router } from '../router.js';
import { technologyOf } from '../technologies.js';
import { bind, withdrawals } from './bindings.js';
import { amend, bringUp, commitLsp, takeDown } from './head-end.js';
import { delegatedLsp, knownLsp } from './initiate.js';

/** A PCUpd: it asks for a delegation (RFC 8741), returns one, or changes an LSP (RFC 8231 §6.2). */
export async function updateLsp(router: Router, orphans: Orphans, update: UpdateRequest): Promise<void> {
  const { srp, lsp } = update;
  if (srp.controlRequest && !srp.remove && !lsp.delegate) return grantControl(router, update);
  const item = delegatedLsp(router, lsp.plspId);
  if (!lsp.delegate) return orphans.release(item, srp.id);
  if ((srp.pathSetupType ?? PATH_SETUP_TYPE.rsvpTe) !== item.report.srp.pathSetupType) {
    throw new Refusal(ERROR.mismatchedPathSetupType, `the LSP has path setup type ${item.report.srp.pathSetupType}`);
  }
  const next = updated(router, bind(router, item, lsp), update);
  if (!next) return decline(router, item, update, LSP_ERROR.unacceptableParameters, 'the ERO does not suit the LSP');
  await commitLsp(router, next, { srpId: srp.id, lsp: withdrawals(item, next) }).catch((error: unknown) =>
    decline(router, item, update, technologyOf(item.report).failure.lspError, reasonOf(error)),
  );
}

/** An update that fails is answered with the LSP as it still is, and the cause (RFC 8231 §7.3.3). */
export function decline(router: Router, item: Item, { srp }: UpdateRequest, errorCode: number, reason: string): void {
  router.log.warn({ srpId: srp.id, lsp: item.report.lsp.name, errorCode, reason }, 'update failed');
  router.report(item, { srpId: srp.id, lsp: { errorCode } });
}

function updated(router: Router, item: Item, update: UpdateRequest): Item | undefined {
  const { lsp, ero, associations = item.report.associations } = update;
  const { centrallyControlled } = technologyOf(item.report);
  // An empty ERO acknowledges the delegation, or says that there is no path. Our policy is to keep the one we have.
  if (ero.hops.length === 0 && !centrallyControlled) return item;
  const attributes = { ...item.configured?.report.attributes, ...update.attributes };
  if (isGmpls(update) && !isGmpls(item.report)) return undefined;
  const amended = amend(item, { color: lsp.color ?? item.report.lsp.color }, { ero, attributes, associations });
  const described = joinProtection(router, describedBy(amended, update));
  if (!lsp.administrative) return takeDown(amend(described, { administrative: false }), LSP_ERROR.administrativelyDown);
  const up = bringUp(router, described, ero);
  if (up || !centrallyControlled) return up;
  router.log.warn(
    { srpId: update.srp.id, lsp: item.report.lsp.name, reason: 'no ingress instruction' },
    'update failed',
  );
  return takeDown(amend(described, { administrative: true }), LSP_ERROR.unacceptableParameters);
}

async function grantControl(router: Router, { srp, lsp }: UpdateRequest): Promise<void> {
  const wanted = lsp.plspId === 0 ? router.database.all().filter(isLsp) : [knownLsp(router, lsp.plspId)];
  for (const item of wanted.filter((each) => router.session?.understands(each))) {
    if (router.settings.grantsControl) await router.handOver(item, srp.id);
    else router.report(item, { srpId: srp.id });
  }
}
