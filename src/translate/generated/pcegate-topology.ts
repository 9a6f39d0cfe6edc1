// Generated from yang/pcegate-topology.yang by `npm run generate`. Do not edit.
import type { List } from '../../yang/data.js';
import type { Switching } from './pcegate-types.js';

/** The labels that the router sets aside for the controller. */
export type TopologyNodeLabelRange = {
  /** The lowest label. */
  readonly min: number;
  /** The highest label. */
  readonly max: number;
};

/** Where the node stands. */
export type TopologyNodeLocation = {
  /** North of the equator. In degrees. */
  readonly latitude: string;
  /** East of Greenwich. In degrees. */
  readonly longitude: string;
};

/** A router or switch. */
export type TopologyNode = {
  /** What links and paths call the node. */
  readonly name: string;
  /** Names the node in END-POINTS and LSP-IDENTIFIERS. */
  readonly 'router-id': string;
  /** Where the node's PCEP session comes from. Its router ID when absent. */
  readonly 'pcep-address'?: string;
  /** The labels that the router sets aside for the controller. */
  readonly 'label-range'?: TopologyNodeLabelRange;
  /** The node's BGP autonomous system. */
  readonly 'as-number'?: number;
  /** The label that carries a packet to this node along the IGP's shortest path. */
  readonly 'node-sid'?: number;
  /** Where the node stands. */
  readonly location?: TopologyNodeLocation;
};

export type LinkEndFields = {
  /** The node at this end. */
  readonly node: string;
  /** The interface's address, which the far end uses as its next hop. */
  readonly address?: string;
  /** The interface's IPv6 address, when it has one beside an IPv4 address. */
  readonly 'ipv6-address'?: string;
  /** The interface's number within its node, for a link without addresses. */
  readonly 'interface-id'?: number;
  /** The label that makes this end's node forward over the link. */
  readonly 'adjacency-sid'?: number;
  /** Overrides the link's metric for traffic that leaves this end. */
  readonly metric?: number;
};

/** One end. */
export type TopologyLinkA = LinkEndFields;

/** The other end. */
export type TopologyLinkZ = LinkEndFields;

/** The DWDM channels of the link. Channel n lies at 193.1 THz plus n times the spacing. */
export type TopologyLinkChannels = {
  /** The lowest channel number. */
  readonly first: number;
  /** The highest channel number. */
  readonly last: number;
  /** The distance between channels. 6.25 is the flexible grid, whose slots lie between first and last. In GHz. */
  readonly spacing: string;
};

/** Both directions of a link. Two nodes may have several. */
export type TopologyLink = {
  /** What constraints call the link. */
  readonly name: string;
  /** One end. */
  readonly a: TopologyLinkA;
  /** The other end. */
  readonly z: TopologyLinkZ;
  /** The cost of crossing the link. */
  readonly metric: number;
  /** Counts as zero when absent. In microseconds. */
  readonly delay?: number;
  /** What paths may reserve in each direction. Unlimited when absent. In bits/second. */
  readonly bandwidth?: string;
  /** One bit for each administrative group that the link is in. */
  readonly 'admin-groups'?: number;
  /** The shared risk link groups that the link is in. */
  readonly srlg?: readonly number[];
  /** False moves every path off the link. */
  readonly enabled: boolean;
  /** Only paths of this kind use the link. */
  readonly switching: Switching;
  /** The DWDM channels of the link. Channel n lies at 193.1 THz plus n times the spacing. */
  readonly channels?: TopologyLinkChannels;
  /** The N of an STM-N, or of an OC-3N. The link has 3N time slots, each the size of a VC-3. */
  readonly 'stm-level'?: number;
  /** The higher-order ODU of an OTN link, which is divided into tributary slots of 1.25 Gb/s. */
  readonly odu?: 'odu1' | 'odu2' | 'odu3' | 'odu4';
};

/** The network. */
export type Topology = {
  /** A router or switch. */
  readonly node?: List<TopologyNode>;
  /** Both directions of a link. Two nodes may have several. */
  readonly link?: List<TopologyLink>;
};

export type ConfigRoot = {
  /** The network. */
  readonly 'pcegate-topology:topology': Topology;
};

/** What the controller knows of the node. */
export type TopologyNodeState = {
  /** Whether its PCEP session is up. */
  readonly connected?: boolean;
  /** How many of its labels are taken, by this controller or another. */
  readonly 'labels-in-use'?: number;
};

/** A router or switch. */
export type TopologyNodeView = {
  /** What links and paths call the node. */
  readonly name: string;
  /** What the controller knows of the node. */
  readonly state?: TopologyNodeState;
};

export type RenderedLinkDirection = {
  /** Held by the controller's paths and by the LSPs that routers report. In bits/second. */
  readonly 'reserved-bandwidth'?: string;
  /** The channel numbers that are taken. On the flexible grid, n stands for the 6.25 GHz above frequency n. */
  readonly 'channel-in-use'?: readonly number[];
  /** The tributary slots of an OTN link, or the time slots of an SDH link, that are taken. Counted from 1. */
  readonly 'slot-in-use'?: readonly number[];
};

/** Traffic that leaves end a. */
export type TopologyLinkStateAToZ = RenderedLinkDirection;

/** Traffic that leaves end z. */
export type TopologyLinkStateZToA = RenderedLinkDirection;

/** What is taken on the link. */
export type TopologyLinkState = {
  /** Traffic that leaves end a. */
  readonly 'a-to-z'?: TopologyLinkStateAToZ;
  /** Traffic that leaves end z. */
  readonly 'z-to-a'?: TopologyLinkStateZToA;
  /** How many of the controller's paths cross the link. */
  readonly 'path-count'?: number;
};

/** Both directions of a link. Two nodes may have several. */
export type TopologyLinkView = {
  /** What constraints call the link. */
  readonly name: string;
  /** What is taken on the link. */
  readonly state?: TopologyLinkState;
};

/** The network. */
export type TopologyView = {
  /** A router or switch. */
  readonly node?: List<TopologyNodeView>;
  /** Both directions of a link. Two nodes may have several. */
  readonly link?: List<TopologyLinkView>;
};

export type StateRoot = {
  /** The network. */
  readonly 'pcegate-topology:topology'?: TopologyView;
};
