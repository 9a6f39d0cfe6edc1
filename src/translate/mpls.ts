import { MPLS, type MplsDetail, type MplsIntent } from '../engine/mpls/mpls.js';
import type { Network } from '../engine/network/network.js';
import type { Path } from '../engine/paths/path.js';
import type { Binding, BindingContext } from './binding.js';
import type { MplsLsp, MplsLspState, MplsView } from './generated/pcegate-mpls.js';
import { intentOf, renderState } from './path.js';
import { bindPathList } from './technology.js';

export function bindMpls(context: BindingContext): Binding {
  const render = (path: Path<MplsIntent, MplsDetail>): MplsLspState => renderLsp(context.engine.network, path);
  const { root, entries, teardown, apply } = bindPathList(context, { technology: MPLS, list: 'lsp', toIntent, render });
  const state: MplsView = { lsp: entries, teardown };
  return { root, state, apply };
}

function toIntent(lsp: MplsLsp, revision: string): MplsIntent {
  const { color, 'setup-type': setupType, 'binding-sid': bindingSid } = lsp;
  return intentOf(lsp, revision, {
    setupType,
    color,
    bindingSid,
  });
}

function renderLsp(network: Network, path: Path<MplsIntent, MplsDetail>): MplsLspState {
  const state = renderState(network, path);
  if (!path.shown) return state;
  const { nodes, detail } = path.shown.design;
  const reported = network.peers.ofNode(nodes[0] ?? '')?.lsps.named(detail.lspName);
  return {
    'plsp-id': reported?.plspId,
    ...state,
    segment: detail.hops.flatMap((hop) => (hop.kind === 'segment' ? (hop.label ?? []) : [])),
    'binding-label': reported?.bindingLabels?.at(-1),
  };
}
