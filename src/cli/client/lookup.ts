import { type IpAddress, parseAddress } from '../../net/address.js';
import { quoted } from '../../yang/error.js';
import type { Path } from '../../yang/path.js';
import { suggestion } from '../../yang/suggest.js';
import { type PathEntry, type PathList, type PathRef, labelOf } from './path-lists.js';
import type { Refusal } from './refusal.js';
import type { Restconf } from './restconf.js';

export const NODES: Path = [{ member: 'pcegate-topology:topology' }, { member: 'node' }];

export const LINKS: Path = [{ member: 'pcegate-topology:topology' }, { member: 'link' }];

interface Node {
  readonly name: string;
  readonly 'router-id': IpAddress;
  readonly 'pcep-address'?: IpAddress;
}

export class UnknownPath extends Error {}

const ROUTERS_OWN = '; an LSP that is configured on a router shows in `pcegate show lsps ROUTER`, and is deleted there';

/** The node with this name, router ID or session address. */
export async function findNode(client: Restconf, given: string): Promise<Node> {
  const nodes = await readNodes(client);
  const node = matchNode(nodes, given);
  if (node) return node;
  const names = nodes.map(({ name }) => name);
  throw new Error(`no node ${quoted(given)} in the topology${suggestion(given, names)}`);
}

/** Where a router's session comes from. An address needs no node, since `accept` admits others too. */
export async function sessionAddress(client: Restconf, given: string): Promise<IpAddress> {
  const address = parseAddress(given);
  if (address === undefined) return addressOf(await findNode(client, given));
  const node = matchNode(await readNodes(client), given);
  return node ? addressOf(node) : address;
}

function readNodes(client: Restconf): Promise<Node[]> {
  return client.entries<Node>(NODES, { fields: 'router-id;pcep-address' });
}

function matchNode(nodes: readonly Node[], given: string): Node | undefined {
  const address = parseAddress(given);
  return (
    nodes.find(({ name }) => name === given) ??
    nodes.find((node) => addressOf(node) === address) ??
    nodes.find((node) => node['router-id'] === address)
  );
}

function addressOf(node: Node): IpAddress {
  return node['pcep-address'] ?? node['router-id'];
}

/** For a refusal of an unknown node or link, `; did you mean "x"?` if the topology or `added` has a name like it. */
export async function topologyHint(
  client: Restconf,
  { message }: Refusal,
  added: readonly string[] = [],
): Promise<string> {
  const [, list, name] = /: no (node|link) (".*") in the topology$/.exec(message) ?? [];
  if (name === undefined) return '';
  const entries = await client.entries<{ name: string }>(list === 'node' ? NODES : LINKS, { fields: 'name' });
  return suggestion(JSON.parse(name) as string, [...entries.map((entry) => entry.name), ...added]);
}

/** The path that each `NAME` or `KIND/NAME` means. It reads only names, and those once. */
export async function findPaths(
  client: Restconf,
  lists: readonly PathList[],
  given: readonly string[],
): Promise<PathRef[]> {
  const known: PathRef[][] = [];
  for (const list of lists) {
    const entries = await client.entries<PathEntry>(list.path, { fields: 'name' });
    known.push(entries.map(({ name }) => ({ list, name })));
  }
  // Reversed, so that a configured path has the label that it shares with a delegated one.
  const byLabel = new Map(
    known
      .flat()
      .toReversed()
      .map((ref) => [labelOf(ref), ref]),
  );
  const kinds = [...new Set(lists.map(({ kind }) => kind))];
  return given.map((text) => {
    const exact = byLabel.get(text);
    const [only, ...others] = exact ? [exact] : kinds.flatMap((kind) => byLabel.get(`${kind}/${text}`) ?? []);
    if (!only) {
      const spellings = [...byLabel].flatMap(([label, { name }]) => [name, label]);
      throw new UnknownPath(`no path ${quoted(text)}${suggestion(text, spellings) || ROUTERS_OWN}`);
    }
    if (others.length === 0) return only;
    const labels = [only, ...others].map((ref) => quoted(labelOf(ref)));
    throw new Error(`several paths are named ${quoted(text)}; write ${labels.join(' or ')}`);
  });
}
