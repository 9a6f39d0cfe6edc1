import type { Network } from '../engine/network/network.js';
import type { Path } from '../engine/paths/path.js';
import { delegatedKey } from '../engine/paths/registry.js';
import type { PceccDetail, PceccIntent } from '../engine/pcecc/model.js';
import { PCECC } from '../engine/pcecc/pcecc.js';
import { joinKey, splitKey } from '../yang/path.js';
import type { Binding, BindingContext } from './binding.js';
import type { LspState, Pcecc, PceccLsp, PceccView } from './generated/pcegate-pcecc.js';
import { lazyList } from './lazy-list.js';
import { renderState, toConstraints } from './path.js';
import { fromPrintable, printable } from './router-text.js';
import { bindPathList } from './technology.js';

export function bindPcecc(context: BindingContext): Binding {
  const { network, paths } = context.engine;
  const render = (path: Path<PceccIntent, PceccDetail>): LspState => renderLsp(network, path);
  const { root, entries, teardown, apply } = bindPathList(context, {
    technology: PCECC,
    list: 'lsp',
    toIntent,
    render,
  });

  paths.events.on('changed', ({ technology, name, delegatedBy }) => {
    if (technology !== PCECC || delegatedBy === undefined) return;
    context.stateChanged([{ member: root }, { member: 'delegated-lsp', key: joinKey([delegatedBy, printable(name)]) }]);
  });
  const { delegated } = paths.registry.shelf(PCECC);
  const state: PceccView = {
    lsp: entries,
    'delegated-lsp': lazyList(
      (key) => {
        const [source = '', name = ''] = splitKey(key);
        return delegated.get(delegatedKey(source, fromPrintable(name)));
      },
      () => delegated.values(),
      (path) => ({
        source: path.delegatedBy ?? '',
        name: printable(path.name),
        destination: path.intent?.destination,
        state: render(path),
      }),
    ),
    teardown,
  };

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
  const { name, source, destination, binding, 'requested-label': requested } = lsp;
  return {
    name,
    revision,
    source,
    destination,
    constraints: toConstraints(lsp.constraints),
    labelAllocation: lsp['label-allocation'],
    requestedLabels: requested && new Map(requested.map(({ node, label }) => [node, label])),
    binding: binding && { label: binding.label, byPce: binding.allocation === 'pce' },
  };
}

function renderLsp(network: Network, path: Path<PceccIntent, PceccDetail>): LspState {
  const state = renderState(network, path);
  if (!path.shown) return state;
  const { nodes, detail } = path.shown.design;
  const reported = network.peers.ofNode(nodes[0] ?? '')?.lsps.named(detail.lspName);
  return {
    ...state,
    'plsp-id': reported?.plspId,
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
