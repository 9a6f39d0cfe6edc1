import { ERROR, NOTIFICATION, PATH_SETUP_TYPE, errorReply, sameError } from '../../pcep/index.js';
import type { Notice, Notification, PathReply, Rp } from '../../pcep/index.js';
import { reasonOf } from '../forwarding.js';
import type { Item } from '../item.js';
import type { Router } from '../router.js';
import type { Session } from '../session.js';
import { needsPath, offered, tryRoute } from './configured.js';
import { EMPTY_ROUTE, bringUp, commitLsp, identityOf } from './head-end.js';

/** Sends a PCReq for an LSP that has no path (RFC 8231 §5.8.1). Without a session, the next one will. */
export function requestPath({ session }: Router, item: Item, reoptimization = false): void {
  if (!session?.synchronized || !session.understands(item) || !wantsPath(item, reoptimization)) return;
  const { srp, lsp, attributes, associations, ero, rro = ero } = item.report;
  const { sender, endpoint, name } = identityOf(item);
  const { bidirectional, granularity } = lsp.extendedFlags ?? {};
  const id = ++session.lastRequestId;
  const rp = { id, pathSetupType: srp.pathSetupType, reoptimization, bidirectional, granularity, mandatory: true };
  session.pathRequests.set(id, { key: item.key, reoptimization });
  const endpoints = { source: sender, destination: endpoint, ...item.report.endpoints, mandatory: true };
  const about = session.agreed.stateful ? { plspId: lsp.plspId, name, extendedFlags: lsp.extendedFlags } : undefined;
  const request = { rp, endpoints, lsp: about, associations, attributes, rro: reoptimization ? rro : undefined };
  session.send({ kind: 'request', requests: [request] });
}

function wantsPath(item: Item, reoptimization: boolean): boolean {
  return reoptimization ? item.controller === undefined && !needsPath(item) : needsPath(item);
}

/** After NO-PATH the LSP is delegated all the same, so that the PCE can bring it up when a path appears. */
export async function takeReply(router: Router, session: Session, { rp, paths }: PathReply): Promise<void> {
  if (!session.pathRequests.has(rp.id)) return session.send(errorReply(ERROR.unknownRequestReference, { rp }));
  const item = answered(router, session, rp);
  if (!item) return;
  if ((rp.pathSetupType ?? PATH_SETUP_TYPE.rsvpTe) !== item.report.srp.pathSetupType) {
    session.send(errorReply(ERROR.mismatchedPathSetupType, { rp }));
    return session.close('a reply has another path setup type than its request');
  }
  const { ero = EMPTY_ROUTE } = paths?.[0] ?? {};
  if (needsPath(item)) return tryRoute(router, offered(router, item), ero);
  const moved = ero.hops.length > 0 && bringUp(router, item, ero);
  if (!moved) return;
  await commitLsp(router, moved).catch((error: unknown) => {
    router.log.warn({ lsp: item.report.lsp.name, reason: reasonOf(error) }, 'reoptimisation failed');
  });
}

/** Closes a request, and returns its LSP if that still needs a path. */
export function answered(router: Router, session: Session, rp: Rp): Item | undefined {
  const { key = '', reoptimization = false } = session.pathRequests.get(rp.id) ?? {};
  const item = router.database.get(key);
  session.pathRequests.delete(rp.id);
  return item && wantsPath(item, reoptimization) ? item : undefined;
}

/** Requests that the PCE cancels are closed, and made again when its overload has ended (RFC 5440 §7.14). */
export function takeNotification(router: Router, session: Session, { codes, rps = [] }: Notice<Notification>): void {
  const says = (notification: Notification): boolean => codes.some((code) => sameError(code, notification));
  if (says(NOTIFICATION.pceCancelsRequests) || says(NOTIFICATION.overloaded)) {
    for (const { id } of rps) session.pathRequests.delete(id);
  }
  if (!says(NOTIFICATION.noLongerOverloaded)) return;
  const pending = new Set([...session.pathRequests.values()].map(({ key }) => key));
  for (const item of router.database.all()) if (!pending.has(item.key)) requestPath(router, item);
}
