import { ASSOCIATION_TYPE, type Association, associationKey, ERROR, PROTECTION_TYPE } from '../../pcep/index.js';
import type { Item } from '../item.js';
import { amend, identityOf } from '../lsp/head-end.js';
import { Refusal } from '../refusal.js';
import type { Router } from '../router.js';

const TAG = 'protection ';
const SUPPORTED_TYPES: readonly number[] = Object.values(PROTECTION_TYPE);
/** The LSPs of one tunnel each count their LSP IDs up from a different start, so that no two meet. */
const LSP_ID_SPACING = 0x1000;
const MAX_MEMBERS = 16;

/** Puts an LSP in its path protection groups. A new one joins the tunnel of their other LSPs (RFC 8745 §4.5). */
export function joinProtection(router: Router, item: Item): Item {
  const groups = groupsOf(item);
  let joined = item;
  for (const group of groups) {
    if (!SUPPORTED_TYPES.includes(typeOf(group))) {
      throw new Refusal(ERROR.unsupportedProtectionType, `protection type ${typeOf(group)} is not supported`);
    }
    const others = router.database.tagged(tagOf(group)).filter(({ key }) => key !== item.key);
    if (others.length >= MAX_MEMBERS)
      throw new Refusal(ERROR.tooManyLspsInAssociation, `a group has at most ${MAX_MEMBERS} LSPs`);
    if (!router.database.get(item.key)) joined = inTunnelOf(joined, others);
    for (const other of others) checkPartner(joined, group, other);
  }
  if (groups.length === 0 && !item.report.associations && !item.tags.some((tag) => tag.startsWith(TAG))) return item;
  const associations = item.report.associations?.filter(({ remove }) => !remove);
  const tags = [...item.tags.filter((tag) => !tag.startsWith(TAG)), ...groups.map(tagOf)];
  return { ...amend(joined, {}, { associations }), tags };
}

function inTunnelOf(item: Item, others: readonly Item[]): Item {
  const { identifiers } = item.report.lsp;
  const [first] = others;
  if (!identifiers || !first) return item;
  const used = others.map((other) => Math.floor(identityOf(other).lspId / LSP_ID_SPACING));
  const free = Array.from({ length: MAX_MEMBERS }).findIndex((_, start) => !used.includes(start));
  return amend(item, {
    identifiers: { ...identifiers, tunnelId: identityOf(first).tunnelId, lspId: free * LSP_ID_SPACING },
  });
}

function checkPartner(item: Item, group: Association, other: Item): void {
  const [own, theirs] = [identityOf(item), identityOf(other)];
  const membership = groupsOf(other).find((each) => tagOf(each) === tagOf(group));
  const partner = JSON.stringify(theirs.name);
  if (own.tunnelId !== theirs.tunnelId || own.endpoint !== theirs.endpoint) {
    throw new Refusal(ERROR.protectionTunnelMismatch, `${partner} of the same group is in another tunnel`);
  }
  if (typeOf(membership) !== typeOf(group)) {
    throw new Refusal(ERROR.associationMismatch, `${partner} of the same group has another protection type`);
  }
  const protecting = group.protection?.protecting === true;
  const onePlusOne = typeOf(group) >= PROTECTION_TYPE.onePlusOneUnidirectional;
  const isSole = onePlusOne || (protecting && typeOf(group) === PROTECTION_TYPE.oneToN);
  if (isSole && protecting === (membership?.protection?.protecting === true)) {
    throw new Refusal(ERROR.protectionLspAlreadyPresent, `${partner} of the same group has that role already`);
  }
}

function groupsOf({ report: { associations = [] } }: Item): Association[] {
  return associations.filter(({ type, remove }) => type === ASSOCIATION_TYPE.pathProtection && !remove);
}

function typeOf(group: Association | undefined): number {
  return group?.protection?.type ?? PROTECTION_TYPE.unprotected;
}

function tagOf(group: Association): string {
  return TAG + associationKey(group);
}
