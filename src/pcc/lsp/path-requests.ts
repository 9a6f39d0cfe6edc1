import { CLOSE_REASON, ERROR, PATH_SETUP_TYPE, type PathReply, type Rp, errorReply } from '../../pcep/index.js';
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
export async function takeReply(router: Router, session: Session, { rp, lsp, paths }: PathReply): Promise<void> {
  // RFC 9604 §5.
  if (lsp?.bindings) return session.close('a reply has a binding label', CLOSE_REASON.malformedMessage);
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
