import { type Cci, ERROR, type Lsp } from '../pcep/index.js';
import { type Description, type Item, lspKey, tag } from './item.js';
import { takeDown } from './lsp/head-end.js';
import { Refusal } from './refusal.js';
import type { Router } from './router.js';

/** RFC 9050 §7.3. */
const RESERVED_CC_IDS = [0, 0xffff_ffff];

export function holderOf(router: Router, ccId: number): Item | undefined {
  return router.database.tagged(tag.ccId(ccId))[0];
}

/** What any new instruction must pass, whatever its technology. */
export function admit(router: Router, ccis: readonly Cci[]): void {
  const ids = ccis.map(({ id }) => id);
  if (ids.some((id) => RESERVED_CC_IDS.includes(id)) || new Set(ids).size < ids.length) {
    throw new Refusal(ERROR.invalidCci, `CC-ID ${ids.join(' or ')} is reserved or repeated`);
  }
  const { maxInstructions } = router.settings;
  if (router.database.instructionCount + ccis.length > maxInstructions) {
    throw new Refusal(ERROR.initiatedLspLimitReached, `the limit of ${maxInstructions} instructions is reached`);
  }
}

/** Removes an instruction of any kind, after stopping the LSP whose traffic it carries. */
export async function removeInstruction(router: Router, item: Item, srpId?: number): Promise<void> {
  const lsp = router.database.get(lspKey(item.report.lsp.plspId));
  if (lsp?.carrier === item.key) await router.commit(takeDown(lsp));
  await router.remove(item, srpId);
}

export function otherContent(ccId: number): Refusal {
  return new Refusal(ERROR.invalidCci, `CC-ID ${ccId} already stands for another instruction`);
}

export function instructionItem(
  router: Router,
  pathSetupType: number,
  { plspId, identifiers, name, speakerEntityId }: Lsp,
  ccis: readonly Cci[],
): Item {
  // RFC 8281 §5.3.2: a PCE must refuse a SPEAKER-ENTITY-ID that comes without the C flag.
  const lsp = { plspId, identifiers, name, speakerEntityId, create: speakerEntityId !== undefined };
  const report: Description = { srp: { id: 0, pathSetupType }, lsp, ccis };
  const tags = ccis.map(({ id }) => tag.ccId(id));
  return { key: tags.join(' '), tags, report, entries: [], controller: router.controller };
}
