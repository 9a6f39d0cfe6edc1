import { Multimap } from '../base/multimap.js';
import type { RecordChange } from '../datastore/backend.js';
import { familyOf, isUnicast, type IpAddress } from '../net/address.js';
import { entriesOf, type DataObject } from '../yang/data.js';
import { DataError, quoted } from '../yang/error.js';
import type { Schema } from '../yang/schema.js';
import type { NativeIpPath } from './generated/pcegate-native-ip.js';
import type { ConfigRoot } from './generated/pcegate-topology.js';
import { TOPOLOGY } from './topology.js';

const ROLES = ['source', 'destination', 'route-reflector'] as const;

interface Use {
  readonly path: string;
  readonly role: (typeof ROLES)[number];
  readonly node: string;
  readonly address: IpAddress;
}

/** The rules on the addresses of native IP paths that YANG cannot state (RFC 9757 §6.1 and §7.2). */
export class PeerAddresses {
  readonly #schema: Schema;
  readonly #root: string;
  readonly #byPath = new Map<string, readonly Use[]>();
  readonly #byAddress = new Multimap<IpAddress, Use>();

  constructor(schema: Schema, root: string) {
    this.#schema = schema;
    this.#root = root;
  }

  set(name: string, path: NativeIpPath | undefined): void {
    for (const use of this.#byPath.get(name) ?? []) this.#byAddress.delete(use.address, use);
    this.#byPath.delete(name);
    if (path) this.#byPath.set(name, usesOf(path));
    for (const use of this.#byPath.get(name) ?? []) this.#byAddress.add(use.address, use);
  }

  check(changes: readonly RecordChange[], candidate: DataObject): void {
    const own = changes.filter(({ path }) => path[0]?.member === this.#root && path[1]);
    const rewritten = new Set(own.map(({ path }) => path[1]?.key));
    const staying = (address: IpAddress): Use[] =>
      [...this.#byAddress.get(address)].filter((use) => !rewritten.has(use.path));
    const added = new Multimap<IpAddress, Use>();
    for (const path of own.flatMap(({ after }) => (after ? [after as NativeIpPath] : []))) {
      this.#checkFamilies(path);
      for (const use of usesOf(path)) {
        const [other = staying(use.address)[0]] = added.get(use.address);
        if (other && !mayShare(use, other)) {
          throw this.#refusal(use, `is already the ${other.role} address of path ${quoted(other.path)}`);
        }
        added.add(use.address, use);
      }
    }

    const topologyChanged = this.#byPath.size > 0 && changes.some(({ path }) => path[0]?.member === TOPOLOGY);
    if (own.length === 0 && !topologyChanged) return;
    for (const [node, address] of nodeAddresses(candidate)) {
      const use = [...added.get(address), ...staying(address)].find((each) => each.node !== node);
      if (use) throw this.#refusal(use, `is an address of node ${quoted(node)}`);
    }
  }

  #checkFamilies(path: NativeIpPath): void {
    const family = familyOf(path.source['peer-address']);
    for (const use of usesOf(path)) {
      if (!isUnicast(use.address)) throw this.#refusal(use, 'is not a unicast address');
      if (familyOf(use.address) !== family) throw this.#refusal(use, `is not IPv${family}, as the source's address is`);
      const stray =
        use.role === 'route-reflector' ? undefined : path[use.role].prefix?.find((p) => familyOf(p) !== family);
      if (stray)
        throw this.#refusal({ ...use, address: stray }, `is not IPv${family}, as the peer addresses are`, 'prefix');
    }
  }

  #refusal({ path: key, role, address }: Use, problem: string, leaf = 'peer-address'): DataError {
    const path = [{ member: this.#root }, { member: 'path', key }, { member: role }, { member: leaf }];
    return new DataError('invalid-value', `${address} ${problem}`, { schema: this.#schema, path });
  }
}

function usesOf(path: NativeIpPath): Use[] {
  return ROLES.flatMap((role) => {
    const speaker = path[role];
    return speaker ? [{ path: path.name, role, node: speaker.node, address: speaker['peer-address'] }] : [];
  });
}

/** No route leads to a reflector's address, so any number of paths can use it. */
function mayShare(a: Use, b: Use): boolean {
  return a.role === 'route-reflector' && b.role === a.role && a.node === b.node;
}

function* nodeAddresses(candidate: DataObject): Iterable<[node: string, address: IpAddress]> {
  const topology = (candidate as Partial<ConfigRoot>)[TOPOLOGY];
  for (const node of entriesOf(topology?.node)) yield [node.name, node['router-id']];
  for (const { a, z } of entriesOf(topology?.link)) {
    for (const end of [a, z])
      for (const address of [end.address, end['ipv6-address']]) if (address) yield [end.node, address];
  }
}
