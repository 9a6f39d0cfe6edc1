import { ERROR, LSP_ERROR } from '../../pcep/index.js';
import { tag } from '../item.js';
import type { Technology } from '../lsp/technology.js';
import { outLabelsOf, pairOf } from './label-pair.js';

/** A PCUpd switches traffic to the ingress instruction that was downloaded last (RFC 9050 §5.5.4). */
export const PCECC: Technology = {
  centrallyControlled: true,
  failure: { error: ERROR.internalError, lspError: LSP_ERROR.internalError },
  resolve(router, { report: { lsp } }) {
    const instruction = router.database
      .tagged(tag.plspId(lsp.plspId))
      .findLast(
        ({ report }) => pairOf(report).outgoing && report.lsp.identifiers?.endpoint === lsp.identifiers?.endpoint,
      );
    const { outgoing } = pairOf(instruction?.report ?? {});
    if (!instruction || !outgoing?.nextHop) return undefined;
    const path = { kind: 'push', outLabels: outLabelsOf(outgoing), nextHop: outgoing.nextHop } as const;
    return { path, carrier: instruction.key };
  },
};
