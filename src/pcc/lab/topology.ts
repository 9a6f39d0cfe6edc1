import type { IpAddress } from '../../net/address.js';
import type { Multiplex, Switching } from '../../pcep/index.js';
import type { BgpSession } from '../data-plane.js';
import type { LabelRange } from '../settings.js';

/** The network that a lab simulates: the part of `pcegate-topology` that routers would know. */
export interface LabTopology {
  readonly nodes: readonly LabNode[];
  readonly links: readonly LabLink[];
}

export interface LabNode {
  readonly name: string;
  readonly routerId: IpAddress;
  /** Where its PCEP session comes from; by default its router ID. */
  readonly pcepAddress?: IpAddress;
  /** The labels set aside for the controller. */
  readonly labelRange?: LabelRange;
  readonly asNumber?: number;
  readonly nodeSid?: number;
  /** BGP sessions that the operator configured, whose addresses a PCE may not use. */
  readonly bgpSessions?: readonly BgpSession[];
}

export interface LabLink {
  readonly name: string;
  readonly a: LabLinkEnd;
  readonly z: LabLinkEnd;
  readonly metric?: number;
  /** Packet by default. */
  readonly switching?: Switching;
  /** The channels or slots of an optical, OTN or SDH link. */
  readonly multiplex?: Multiplex;
}

export interface LabLinkEnd {
  readonly node: string;
  readonly address?: IpAddress;
  readonly ipv6Address?: IpAddress;
  readonly interfaceId?: number;
  readonly adjacencySid?: number;
  readonly metric?: number;
}

export function pcepAddressOf({ pcepAddress, routerId }: LabNode): IpAddress {
  return pcepAddress ?? routerId;
}
