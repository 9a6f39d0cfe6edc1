import { isDeepStrictEqual } from 'node:util';
import { type IpAddress, familyOf } from '../../net/address.js';
import { ERROR, LSP_ERROR, type Lsp, type LspIdentifiers, OPERATIONAL, type Route } from '../../pcep/index.js';
import type { Entry } from '../data-plane.js';
import { type Description, type Item, lspKey, tag } from '../item.js';
import { Refusal } from '../refusal.js';
import type { Router } from '../router.js';
import type { ReportOptions } from '../session.js';
import { technologyOf } from '../technologies.js';

/** Tunnel IDs and LSP IDs have 16 bits, and 0 is not used. */
const MAX_ID = 0xffff;
export const EMPTY_ROUTE: Route = { hops: [] };

/** A new LSP that is down and has no path yet. */
export function newLsp(router: Router, name: string, endpoint: IpAddress, pathSetupType: number): Item {
  const { routerId: sender, maxLsps } = router.settings;
  if (router.database.lspCount >= maxLsps) {
    throw new Refusal(ERROR.initiatedLspLimitReached, `the limit of ${maxLsps} LSPs is reached`);
  }
  if (familyOf(endpoint) !== familyOf(sender) || endpoint === sender) {
    throw new Refusal(ERROR.unacceptableInstantiation, `no LSP can go from ${sender} to ${endpoint}`);
  }
  const plspId = router.database.newPlspId();
  const lsp = { plspId, name, administrative: true, operational: OPERATIONAL.down };
  const report = { srp: { id: 0, pathSetupType }, lsp, ero: EMPTY_ROUTE };
  const lspId = technologyOf(report).signalled ? 0 : 1;
  const identifiers = { sender, lspId, tunnelId: following(plspId - 1), extendedTunnelId: sender, endpoint };
  const tags = [tag.plspId(plspId), tag.lspName(name)];
  return amend({ key: lspKey(plspId), tags, report, entries: [] }, { identifiers });
}

export function lspNamed(router: Router, name: string): Item | undefined {
  return router.database.tagged(tag.lspName(name))[0];
}

export function identityOf({ report: { lsp } }: Item): LspIdentifiers & { name: string } {
  if (!lsp.identifiers || lsp.name === undefined) throw new TypeError('an LSP has lost its name or identifiers');
  return { ...lsp.identifiers, name: lsp.name };
}

export function amend(item: Item, lsp: Partial<Lsp>, rest?: Partial<Description>): Item {
  return { ...item, report: { ...item.report, ...rest, lsp: { ...item.report.lsp, ...lsp } } };
}

export function takeDown(item: Item, errorCode: number = LSP_ERROR.unknownReason): Item {
  const down = amend(item, { operational: OPERATIONAL.down, errorCode }, { rro: undefined });
  return { ...down, entries: withoutTunnel(item), carrier: undefined };
}

/** The LSP as it is once it carries traffic along the ERO. Undefined if its technology cannot use that. */
export function bringUp(router: Router, item: Item, ero: Route): Item | undefined {
  const technology = technologyOf(item.report);
  const way = technology.resolve(router, item, ero);
  if (!way) return undefined;
  const { name, ...identifiers } = identityOf(item);
  const lspId = technology.signalled ? following(identifiers.lspId) : identifiers.lspId;
  const lsp = { identifiers: { ...identifiers, lspId }, operational: OPERATIONAL.up, errorCode: undefined };
  const tunnel: Entry = { kind: 'tunnel', name, destination: identifiers.endpoint, lspId, path: way.path };
  const up = amend(item, { ...lsp, administrative: true }, { ero, rro: way.rro });
  return { ...up, entries: [...withoutTunnel(item), tunnel], carrier: way.carrier };
}

/** Commits an LSP. A path that this replaces is then reported as removed, under its own LSP ID (RFC 8231 §7.3.1). */
export async function commitLsp(router: Router, item: Item, options?: ReportOptions): Promise<void> {
  const former = router.database.get(item.key);
  await router.commit(item, options);
  if (!former || identityOf(former).lspId === identityOf(item).lspId) return;
  // LSP ID 0 was never signalled, and its removal would read as that of the whole LSP.
  if (identityOf(former).lspId === 0) return;
  const path = amend(former, { operational: OPERATIONAL.down, errorCode: undefined, bindings: undefined });
  await router.remove({ ...path, key: `${former.key} former path`, controller: item.controller });
}

export async function removeLsp(router: Router, item: Item, srpId?: number): Promise<void> {
  await router.remove(amend(item, { operational: OPERATIONAL.down }, { rro: undefined }), srpId);
}

/** The data plane's word on whether an installed LSP works (RFC 9050 §5.5.7), and on where it runs. */
export async function noteLiveness(router: Router, name: string, up: boolean, rro?: Route): Promise<void> {
  const item = lspNamed(router, name);
  const operational = up ? OPERATIONAL.up : OPERATIONAL.down;
  if (!item?.entries.some(({ kind }) => kind === 'tunnel')) return;
  const isRecorded = !rro || isDeepStrictEqual(rro, item.report.rro);
  if (item.report.lsp.operational === operational && isRecorded) return;
  const cause = technologyOf(item.report).signalled ? LSP_ERROR.rsvpSignalingError : LSP_ERROR.unknownReason;
  await router.commit(amend(item, { operational, errorCode: up ? undefined : cause }, rro && { rro }));
}

function withoutTunnel({ entries }: Item): Entry[] {
  return entries.filter(({ kind }) => kind !== 'tunnel');
}

function following(id: number): number {
  return (id % MAX_ID) + 1;
}
