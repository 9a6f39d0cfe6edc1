import type { Network } from '../network/network.js';
import type { Encoding } from '../settings.js';

interface Encodings {
  readonly color: Encoding;
  readonly binding: Encoding;
}

/**
 * The forms that a head end reads. RFC 9604 has no capability, but a router with colour (RFC 9863) or PCECC is recent
 * enough to know it. Until the router has been heard, an LSP keeps the forms that it has.
 */
export function encodingsOf(
  { peers, settings, topology }: Network,
  node: string,
  present: { readonly [Key in keyof Encodings]?: { readonly encoding: Encoding } } = {},
): Encodings {
  const { colorEncoding, bindingEncoding } = settings.peers.get(topology.node(node).pcepAddress) ?? {};
  const info = peers.ofNode(node)?.info;
  const { color, pcecc } = info?.capabilities.peer ?? {};
  const guess = (standard: boolean | undefined, kept: Encoding | undefined): Encoding =>
    (info ? undefined : kept) ?? (standard ? 'standard' : 'cisco');
  return {
    color: colorEncoding ?? guess(color, present.color?.encoding),
    binding: bindingEncoding ?? guess(color === true || pcecc, present.binding?.encoding),
  };
}
