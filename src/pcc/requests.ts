import { ERROR, type ErrorCode, type InitiateRequest, type UpdateRequest } from '../pcep/index.js';
import { describeError, errorReply } from '../pcep/index.js';
import { reasonOf } from './forwarding.js';
import { initiateLsp } from './lsp/initiate.js';
import { instructNativeIp } from './native-ip/instructions.js';
import { cleanUpLabels, downloadLabels } from './pcecc/label-instructions.js';
import { Refusal, refuseWith } from './refusal.js';
import type { Router } from './router.js';
import type { Session } from './session.js';

/** Sends each request of a PCInitiate to its technology. */
export function initiate(router: Router, request: InitiateRequest): Promise<void> {
  switch (request.ccis?.[0]?.kind) {
    case undefined:
      return initiateLsp(router, request);
    case 'label':
      return (request.srp.remove ? cleanUpLabels : downloadLabels)(router, request).catch(
        refuseWith(ERROR.instructionFailed),
      );
    case 'native-ip':
      return instructNativeIp(router, request).catch(refuseWith(ERROR.instructionFailed));
  }
}

/** Answers with a PCErr that carries the request's SRP, and logs why (RFC 9050 §9.4). */
export function refuse(
  router: Router,
  session: Session,
  request: InitiateRequest | UpdateRequest,
  error: unknown,
): void {
  const code: ErrorCode = error instanceof Refusal ? error.code : ERROR.internalError;
  const { srp, lsp } = request;
  const about = { srpId: srp.id, plspId: lsp.plspId, name: lsp.name };
  router.log.warn({ ...about, error: describeError(code), reason: reasonOf(error) }, 'request refused');
  session.send(errorReply(code, { srp: { id: srp.id, remove: srp.remove, pathSetupType: srp.pathSetupType } }));
}
