import { isDeepStrictEqual } from 'node:util';
import { ERROR, MAX_PLSP_ID, type InitiateRequest, type NativeIpCci, PATH_SETUP_TYPE } from '../../pcep/index.js';
import type { NativeIpInstruction } from '../../pcep/index.js';
import type { Entry } from '../data-plane.js';
import { admit, holderOf, instructionItem, otherContent } from '../instructions.js';
import { type Item, tag } from '../item.js';
import { Refusal, refuseWith } from '../refusal.js';
import type { Router } from '../router.js';
import { advertisementEntries } from './advertisement.js';
import { checkSession, peerEntry, withCurrentStatus } from './bgp-session.js';
import { routeEntry } from './explicit-route.js';
import { instructionOf } from './path.js';

/** Installs or cleans up a BPI, an EPR or a PPA (RFC 9757 §6). Those of a list are handled and answered one by one. */
export async function instructNativeIp(router: Router, request: InitiateRequest): Promise<void> {
  for (const cci of request.ccis ?? []) {
    if (cci.kind !== 'native-ip' || request.srp.pathSetupType !== PATH_SETUP_TYPE.nativeIp) {
      throw new Refusal(ERROR.invalidCci, 'native IP instructions need path setup type 4, and no label beside them');
    }
    if (request.srp.remove) await router.remove(known(router, cci), request.srp.id);
    else await install(router, request, cci);
  }
}

function known(router: Router, { id, instruction }: NativeIpCci): Item {
  const item = holderOf(router, id);
  if (item && instructionOf(item)?.kind === instruction.kind) return item;
  throw new Refusal(ERROR.unknownNativeIpInfo, `no ${instruction.kind.toUpperCase()} has CC-ID ${id}`);
}

async function install(router: Router, { srp, lsp }: InitiateRequest, cci: NativeIpCci): Promise<void> {
  const { name } = cci;
  if (!name) throw new Refusal(ERROR.symbolicNameMissing, `CC-ID ${cci.id} names no path`);
  const held = holderOf(router, cci.id);
  if (held) {
    const isSame = isDeepStrictEqual(contentOf(instructionOf(held)), contentOf(cci.instruction));
    if (!isSame || held.report.lsp.name !== name) throw otherContent(cci.id);
    return router.handOver(held, srp.id);
  }
  admit(router, [cci]);
  const entries = await entriesFor(router, name, cci.instruction);
  const plspId = plspIdFor(router, name, lsp.plspId);
  const instruction = cci.instruction.kind === 'bpi' ? withCurrentStatus(router, cci.instruction) : cci.instruction;
  const item = instructionItem(router, PATH_SETUP_TYPE.nativeIp, { ...lsp, plspId, name }, [{ ...cci, instruction }]);
  const tags = [...item.tags, tag.plspId(plspId), tag.nativeIpPath(name)];
  const failure = instruction.kind === 'epr' ? ERROR.explicitPeerRouteError : ERROR.instructionFailed;
  await router.commit({ ...item, tags, entries }, { srpId: srp.id }).catch(refuseWith(failure));
}

async function entriesFor(router: Router, name: string, instruction: NativeIpInstruction): Promise<Entry[]> {
  switch (instruction.kind) {
    case 'bpi':
      await checkSession(router, name, instruction);
      return [peerEntry(instruction)];
    case 'epr':
      return [await routeEntry(router, name, instruction)];
    case 'ppa':
      return advertisementEntries(router, name, instruction);
  }
}

/** A request can cross the removal of its path's last instruction, so a path may have its PLSP-ID back if that is free. */
function plspIdFor({ database }: Router, name: string, given: number): number {
  const own = database.tagged(tag.nativeIpPath(name))[0]?.report.lsp.plspId;
  if (given === 0) return own ?? database.newPlspId();
  const isFree = given <= MAX_PLSP_ID && database.tagged(tag.plspId(given)).length === 0;
  if (given === own || (own === undefined && isFree)) return given;
  throw new Refusal(ERROR.unknownPlspId, `PLSP-ID ${given} is not that of the path ${JSON.stringify(name)}`);
}

/** What an instruction asks for, without its status and object flags. */
function contentOf(instruction: NativeIpInstruction | undefined): unknown {
  switch (instruction?.kind) {
    case 'bpi':
      return peerEntry(instruction);
    case 'epr':
      return [instruction.peer, instruction.nextHop, instruction.priority];
    case 'ppa':
      return { peer: instruction.peer, prefixes: new Set(instruction.prefixes) };
    case undefined:
      return undefined;
  }
}
