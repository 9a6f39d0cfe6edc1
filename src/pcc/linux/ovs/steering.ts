import type { IpPrefix } from '../../../net/prefix.js';
import type { TunnelEntry } from '../../data-plane.js';
import { hostPrefix } from '../kernel.js';
import type { Steering } from '../settings.js';

/**
 * The LSP that takes each prefix. An LSP takes its destination's address. Of several to one destination the first by
 * name does, which is the same after a restart. Of several rules for one prefix, the first that has an LSP counts.
 */
export function steer<Tunnel extends TunnelEntry>(
  tunnels: readonly Tunnel[],
  rules: readonly Steering[],
): Map<IpPrefix, Tunnel> {
  const byName = new Map(tunnels.map((tunnel) => [tunnel.name, tunnel]));
  const lastFirst = tunnels.toSorted((a, b) => (a.name < b.name ? 1 : -1));
  const byDestination = new Map(lastFirst.map((tunnel) => [hostPrefix(tunnel.destination), tunnel]));
  const steered = new Map(byDestination);
  for (const { prefix, lsp, destination } of rules.toReversed()) {
    const named = lsp === undefined ? undefined : byName.get(lsp);
    const tunnel = named ?? (destination === undefined ? undefined : byDestination.get(hostPrefix(destination)));
    if (tunnel) steered.set(prefix, tunnel);
  }
  return steered;
}
