import type { Edge, NativeIpDetail, NativeIpIntent } from '../engine/native-ip/model.js';
import { NATIVE_IP } from '../engine/native-ip/native-ip.js';
import { sessionStatus } from '../engine/native-ip/session-status.js';
import type { Network } from '../engine/network/network.js';
import type { Path } from '../engine/paths/path.js';
import type { Binding, BindingContext } from './binding.js';
import type { EdgeFields, NativeIpPath, NativeIpPathState, NativeIpView } from './generated/pcegate-native-ip.js';
import { intentOf, renderState } from './path.js';
import { PeerAddresses } from './peer-addresses.js';
import { bindPathList } from './technology.js';

export function bindNativeIp(context: BindingContext): Binding {
  const render = (path: Path<NativeIpIntent, NativeIpDetail>): NativeIpPathState =>
    renderPath(context.engine.network, path);
  const { root, entries, teardown, apply } = bindPathList(context, {
    technology: NATIVE_IP,
    list: 'path',
    toIntent,
    render,
  });
  const addresses = new PeerAddresses(context.schema, root);
  const state: NativeIpView = { path: entries, teardown };
  return {
    root,
    state,
    check: (changes, candidate) => addresses.check(changes, candidate),
    apply(records) {
      for (const { list, key, data } of records) if (list) addresses.set(key, data as NativeIpPath | undefined);
      apply(records);
    },
  };
}

function toIntent(path: NativeIpPath, revision: string): NativeIpIntent {
  const { source, destination, 'route-reflector': reflector } = path;
  return intentOf({ ...path, source: source.node, destination: destination.node }, revision, {
    edges: [toEdge(source), toEdge(destination)],
    reflector: reflector && { node: reflector.node, address: reflector['peer-address'] },
    tunnel: path.mode === 'tunnel',
    priority: path['route-priority'],
    ebgpTtl: path['ebgp-ttl'],
    ecmp: path.ecmp,
  });
}

function toEdge({ node, 'peer-address': address, prefix = [] }: EdgeFields): Edge {
  return { node, address, prefixes: prefix };
}

function renderPath(network: Network, path: Path<NativeIpIntent, NativeIpDetail>): NativeIpPathState {
  const detail = path.shown?.design.detail;
  return {
    ...renderState(network, path),
    'bgp-session': detail?.sessions.map((session) => {
      const { id, node, local, peer, peerAs } = session;
      const { status, error } = sessionStatus(network, session);
      return {
        node,
        'peer-address': peer,
        'local-address': local,
        'peer-as': peerAs,
        status,
        'error-code': error,
        'cc-id': id,
      };
    }),
    'explicit-route': detail?.routes.map(({ id, node, peer, nextHop }) => ({
      'cc-id': id,
      node,
      'peer-address': peer,
      'next-hop': nextHop,
      priority: detail.priority,
    })),
    advertisement: detail?.advertisements.map(({ id, node, peer, prefixes }) => ({
      'cc-id': id,
      node,
      'peer-address': peer,
      prefix: prefixes,
    })),
  };
}
