import type { Network } from '../engine/network/network.js';
import type { Path } from '../engine/paths/path.js';
import type { PceccDetail, PceccIntent } from '../engine/pcecc/model.js';
import { PCECC } from '../engine/pcecc/pcecc.js';
import type { Binding, BindingContext } from './binding.js';
import type { LspState, Pcecc, PceccLsp, PceccView } from './generated/pcegate-pcecc.js';
import { intentOf, renderState } from './path.js';
import { bindDelegatedList, bindPathList } from './technology.js';

export function bindPcecc(context: BindingContext): Binding {
  const { network } = context.engine;
  const render = (path: Path<PceccIntent, PceccDetail>): LspState => renderLsp(network, path);
  const mapping = { technology: PCECC, list: 'lsp', toIntent, render };
  const { root, entries, teardown, apply } = bindPathList(context, mapping);
  const state: PceccView = { lsp: entries, 'delegated-lsp': bindDelegatedList(context, mapping), teardown };

  return {
    root,
    state,
    apply(records) {
      const settings = records.find(({ list }) => list === undefined)?.data as Pcecc | undefined;
      if (settings) network.settings.delegatedLabelAllocation = settings['delegated-label-allocation'];
      apply(records);
    },
  };
}

function toIntent(lsp: PceccLsp, revision: string): PceccIntent {
  const { binding, 'requested-label': requested } = lsp;
  return intentOf(lsp, revision, {
    labelAllocation: lsp['label-allocation'],
    requestedLabels: requested && new Map(requested.map(({ node, label }) => [node, label])),
    binding: binding && { label: binding.label, byPce: binding.allocation === 'pce' },
  });
}

function renderLsp(network: Network, path: Path<PceccIntent, PceccDetail>): LspState {
  const state = renderState(network, path);
  if (!path.shown) return state;
  const { nodes, detail } = path.shown.design;
  const reported = network.peers.ofNode(nodes[0] ?? '')?.lsps.named(detail.lspName);
  return {
    'plsp-id': reported?.plspId,
    ...state,
    'binding-label': detail.binding?.label ?? reported?.bindingLabels?.[0],
    hop: detail.hops.map(({ inId, outId, label, nextHop }, i) => ({
      node: nodes[i] ?? '',
      'in-label': label,
      'out-label': detail.hops[i + 1]?.label,
      'next-hop': nextHop?.address,
      'next-hop-interface-id': nextHop?.interfaceId,
      'in-cc-id': inId,
      'out-cc-id': outId,
    })),
  };
}
