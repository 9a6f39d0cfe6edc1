import { type IpAddress, familyOf } from '../../../net/address.js';
import { type CookieRange, INGRESS_COOKIES, cookieOf, labelCookies } from './cookie.js';
import { macOf } from './gateways.js';

const ETHERTYPE = { ipv4: '0x0800', ipv6: '0x86dd', mpls: '0x8847' };
/** RFC 3032 §2.1. */
const EXPLICIT_NULL = { ipv4: 0, ipv6: 2 };
/** A flow replaces any with the same match and priority, so this is one that nobody else is likely to pick. */
const PRIORITY = 41_890;

export interface Flow {
  readonly cookie: string;
  readonly text: string;
}

/** The way out of the bridge toward a neighbour. */
export interface Exit {
  readonly port: number;
  readonly ownMac: string;
  readonly neighborMac: string;
}

/** Swaps or pops a label. Without an exit, what is left is for this router, whose interface has `localMac`. */
export function labelFlows(
  inLabel: number,
  outLabels: readonly number[],
  exit: Exit | undefined,
  localMac: string,
): Flow[] {
  const onward = exit ? leave(exit) : ['resubmit(,0)'];
  const [innermost, ...outer] = outLabels.toReversed();
  if (innermost !== undefined) {
    return [labelFlow(inLabel, [], ['dec_mpls_ttl', setLabel(innermost), ...outer.flatMap(push), ...onward])];
  }
  const payload = inLabel === EXPLICIT_NULL.ipv6 ? ETHERTYPE.ipv6 : ETHERTYPE.ipv4;
  const delivery = exit ? onward : [`set_field:${localMac}->eth_dst`, 'output:LOCAL'];
  return [
    labelFlow(inLabel, ['mpls_bos=1'], [`pop_mpls:${payload}`, ...delivery]),
    labelFlow(inLabel, ['mpls_bos=0'], [`pop_mpls:${ETHERTYPE.mpls}`, ...onward]),
  ];
}

export function explicitNullFlows(localMac: string): Flow[] {
  return Object.values(EXPLICIT_NULL).flatMap((label) => labelFlows(label, [], undefined, localMac));
}

/**
 * Labels what the kernel routes to a gateway. An egress cannot look beneath the last label to tell IPv6 from IPv4,
 * so IPv6 travels with its explicit null label, as in RFC 4798 §3.
 */
export function ingressFlow(gateway: IpAddress, outLabels: readonly number[], exit: Exit): Flow {
  const isIpv6 = familyOf(gateway) === 6;
  const labels = isIpv6 && outLabels.length > 0 ? [...outLabels, EXPLICIT_NULL.ipv6] : outLabels;
  const match = ['in_port=LOCAL', `dl_dst=${macOf(gateway)}`, isIpv6 ? 'ipv6' : 'ip'];
  return flow(INGRESS_COOKIES, match, [...labels.toReversed().flatMap(push), ...leave(exit)]);
}

function labelFlow(label: number, match: readonly string[], actions: readonly string[]): Flow {
  return flow(labelCookies(label), ['mpls', `mpls_label=${label}`, ...match], actions);
}

function flow(range: CookieRange, match: readonly string[], actions: readonly string[]): Flow {
  const text = `priority=${PRIORITY},${match.join()},actions=${actions.join()}`;
  return { cookie: cookieOf(range, text), text };
}

function push(label: number): string[] {
  return [`push_mpls:${ETHERTYPE.mpls}`, setLabel(label)];
}

function setLabel(label: number): string {
  return `set_field:${label}->mpls_label`;
}

/** OpenFlow drops a packet that is sent to the port it came from, as on a shared link, unless it forgets that port. */
function leave({ port, ownMac, neighborMac }: Exit): string[] {
  return [`set_field:${ownMac}->eth_src`, `set_field:${neighborMac}->eth_dst`, 'load:0->in_port', `output:${port}`];
}
