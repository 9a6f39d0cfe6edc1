import { parseAddress } from '../../net/address.js';
import { parsePrefix } from '../../net/prefix.js';
import type { Entry } from '../data-plane.js';

type Values = Partial<Record<'addresses' | 'prefixes', readonly string[]>> & { numbers?: readonly number[] };

/**
 * Commands are made of an entry's addresses, prefixes and numbers, and never of its names. The codec gives those no
 * other form; this makes sure of it, whatever the entry's source.
 */
export function checkEntry(entry: Entry): void {
  const { addresses = [], prefixes = [], numbers = [] } = valuesOf(entry);
  const wrong = [
    ...addresses.filter((address) => parseAddress(address) !== address),
    ...prefixes.filter((prefix) => parsePrefix(prefix) !== prefix),
    ...numbers.filter((number) => !Number.isSafeInteger(number) || number < 0),
  ];
  if (wrong.length > 0) throw new Error(`${JSON.stringify(wrong[0])} is not a plain address, prefix or number`);
}

function valuesOf(entry: Entry): Values {
  switch (entry.kind) {
    case 'label':
      return { numbers: [entry.inLabel, ...entry.outLabels] };
    case 'binding':
      return { numbers: [entry.inLabel] };
    case 'tunnel':
      return { addresses: [entry.destination], numbers: entry.path.kind === 'push' ? entry.path.outLabels : [] };
    case 'bgp-peer':
      return { addresses: [entry.local, entry.peer], numbers: [entry.peerAs, entry.ebgpTtl] };
    case 'route':
      return { addresses: [entry.peer, entry.nextHop] };
    case 'advertisement':
      return { addresses: [entry.local, entry.peer], prefixes: [entry.prefix] };
  }
}
