import { CLOSE_REASON, ERROR, PATH_SETUP_TYPE, type PathReply, type Rp, errorReply } from '../../pcep/index.js';
import type { Item } from '../item.js';
import type { Router } from '../router.js';
import type { Session } from '../session.js';
import { needsPath, offered, tryRoute } from './configured.js';
import { EMPTY_ROUTE, identityOf } from './head-end.js';

/** Sends a PCReq for an LSP that has no path (RFC 8231 §5.8.1). Without a session, the next one will. */
export function requestPath({ session }: Router, item: Item): void {
  if (!session?.synchronized || !session.understands(item) || !needsPath(item)) return;
  const { srp, lsp, attributes } = item.report;
  const { sender, endpoint, name } = identityOf(item);
  const rp = { id: ++session.lastRequestId, pathSetupType: srp.pathSetupType, mandatory: true };
  session.pathRequests.set(rp.id, item.key);
  const endpoints = { source: sender, destination: endpoint, mandatory: true };
  const about = session.agreed.stateful ? { plspId: lsp.plspId, name } : undefined;
  session.send({ kind: 'request', requests: [{ rp, endpoints, lsp: about, attributes }] });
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
  await tryRoute(router, offered(router, item), paths?.[0]?.ero ?? EMPTY_ROUTE);
}

/** Closes a request, and returns its LSP if that still needs a path. */
export function answered(router: Router, session: Session, rp: Rp): Item | undefined {
  const item = router.database.get(session.pathRequests.get(rp.id) ?? '');
  session.pathRequests.delete(rp.id);
  return item && needsPath(item) ? item : undefined;
}
