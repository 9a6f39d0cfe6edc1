import { type IpAddress, familyOf } from '../../net/address.js';
import { ERROR, type InitiateRequest, OPERATIONAL, PATH_SETUP_TYPE, type Route } from '../../pcep/index.js';
import { describedBy, isGmpls } from '../gmpls/description.js';
import { joinProtection } from '../gmpls/protection.js';
import { type Item, isLsp, lspKey } from '../item.js';
import { Refusal, refuseWith } from '../refusal.js';
import type { Router } from '../router.js';
import { UNSPECIFIED_ADDRESS } from '../synchronization.js';
import { technologyOf } from '../technologies.js';
import { bind } from './bindings.js';
import { amend, bringUp, commitLsp, identityOf, lspNamed, newLsp, removeLsp } from './head-end.js';

/** A PCInitiate without instructions: it creates, removes or reclaims an LSP (RFC 8281). */
export async function initiateLsp(router: Router, request: InitiateRequest): Promise<void> {
  const { srp, lsp, ero } = request;
  // Its PLSP-ID is another router's, so it must not be taken for a removal of the LSP that has that number here.
  const sender = srp.pathSetupType === PATH_SETUP_TYPE.pcecc && !ero ? lsp.identifiers?.sender : undefined;
  if (sender !== undefined && sender !== router.settings.routerId && sender !== UNSPECIFIED_ADDRESS[familyOf(sender)]) {
    throw new Refusal(ERROR.cciMissing, `the request is about an LSP of ${sender}, and has no instruction`);
  }
  if (srp.remove) {
    for (const item of toRemove(router, lsp.plspId)) await removeLsp(router, item, srp.id);
  } else if (!ero) {
    await router.handOver(pceInitiated(knownLsp(router, lsp.plspId)), srp.id);
  } else {
    await instantiate(router, request, ero);
  }
}

export function knownLsp(router: Router, plspId: number): Item {
  const item = router.database.get(lspKey(plspId));
  if (!item) throw new Refusal(ERROR.unknownPlspId, `no LSP has PLSP-ID ${plspId}`);
  return item;
}

export function delegatedLsp(router: Router, plspId: number): Item {
  const item = knownLsp(router, plspId);
  if (item.controller === router.controller) return item;
  throw new Refusal(ERROR.lspNotDelegated, `the LSP with PLSP-ID ${plspId} is not delegated to this PCE`);
}

function pceInitiated(item: Item): Item {
  if (!item.configured) return item;
  throw new Refusal(ERROR.lspNotPceInitiated, `PLSP-ID ${item.report.lsp.plspId} was configured on the router`);
}

function toRemove(router: Router, plspId: number): Item[] {
  if (plspId !== 0) return [pceInitiated(delegatedLsp(router, plspId))];
  return router.database
    .all()
    .filter((item) => isLsp(item) && !item.configured && item.controller === router.controller);
}

async function instantiate(router: Router, request: InitiateRequest, ero: Route): Promise<void> {
  const { srp, lsp, attributes, associations, vendorInformation } = request;
  if (lsp.plspId !== 0) throw new Refusal(ERROR.nonZeroPlspId, `a new LSP cannot have PLSP-ID ${lsp.plspId}`);
  if (!lsp.name) throw new Refusal(ERROR.symbolicNameMissing, 'a new LSP needs a name');
  const named = orphanOrNew(router, request, lsp.name, destinationOf(router, request, ero));
  const described = amend(named, { color: lsp.color }, { attributes, associations, vendorInformation });
  const item = {
    ...bind(router, joinProtection(router, describedBy(described, request)), lsp),
    controller: router.controller,
  };
  const technology = technologyOf(item.report);
  const ready = technology.centrallyControlled ? awaitingLabels(item, ero) : bringUp(router, item, ero);
  if (!ready) throw new Refusal(ERROR.unacceptableInstantiation, 'the ERO does not suit the path setup type');
  await commitLsp(router, ready, { srpId: srp.id }).catch(refuseWith(technology.failure.error));
}

/** RFC 9050 §5.5.1. An orphan that is taken over goes on forwarding as it was. */
function awaitingLabels(item: Item, ero: Route): Item {
  return item.carrier ? item : amend(item, { operational: OPERATIONAL.goingUp, errorCode: undefined }, { ero });
}

/** An orphan's name may be used again (RFC 8281 §5.3), and then means the same LSP. */
function orphanOrNew(router: Router, { srp, lsp }: InitiateRequest, name: string, destination: IpAddress): Item {
  const { pathSetupType = PATH_SETUP_TYPE.rsvpTe } = srp;
  const held = lspNamed(router, name);
  if (!held) {
    return amend(newLsp(router, name, destination, pathSetupType), {
      create: true,
      speakerEntityId: lsp.speakerEntityId,
    });
  }
  const isSame = held.report.srp.pathSetupType === pathSetupType && identityOf(held).endpoint === destination;
  if (isSame && isGmpls(held.report) === isGmpls({ lsp }) && !held.configured && held.controller !== router.controller)
    return held;
  throw new Refusal(ERROR.symbolicNameInUse, `an LSP is already named ${JSON.stringify(name)}`);
}

function destinationOf(router: Router, { endpoints }: InitiateRequest, ero: Route): IpAddress {
  const { routerId } = router.settings;
  const { source = routerId } = endpoints ?? {};
  if (source !== routerId && source !== UNSPECIFIED_ADDRESS[familyOf(source)]) {
    throw new Refusal(ERROR.unacceptableInstantiation, `the source ${source} is not this router's ID, ${routerId}`);
  }
  const last = ero.hops.at(-1);
  const destination = endpoints?.destination ?? (last?.kind === 'address' ? last.address : undefined);
  if (destination !== undefined) return destination;
  throw new Refusal(ERROR.unacceptableInstantiation, 'neither END-POINTS nor the ERO gives a destination');
}
