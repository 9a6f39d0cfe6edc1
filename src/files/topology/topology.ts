import type { IpAddress } from '../../net/address.js';

// The part of the pcegate-topology module that imports fill, named as in its JSON.

export interface Location {
  readonly latitude: number;
  readonly longitude: number;
}

export interface TopologyNode {
  name: string;
  'router-id'?: IpAddress;
  'pcep-address'?: IpAddress;
  'label-range'?: { min: number; max: number };
  'as-number'?: number;
  'node-sid'?: number;
  location?: Location;
}

export interface LinkEnd {
  node: string;
  address?: IpAddress;
  'ipv6-address'?: IpAddress;
  'interface-id'?: number;
  'adjacency-sid'?: number;
  metric?: number;
}

export interface TopologyLink {
  name: string;
  a: LinkEnd;
  z: LinkEnd;
  metric?: number;
  delay?: number;
  bandwidth?: number;
  'admin-groups'?: number;
  srlg?: number[];
  enabled?: boolean;
  switching?: string;
}

export interface Topology {
  readonly node: readonly TopologyNode[];
  readonly link: readonly TopologyLink[];
}

/** Tells the user of something that the import changed, made up or left out. `example` is one of its cases. */
export type Note = (what: string, example: string) => void;

const COORDINATE_DIGITS = 6;

/** RFC 7951 §6.1 writes uint64 and decimal64 values as strings. */
export function formatTopology({ node, link }: Topology): string {
  const document = { 'pcegate-topology:topology': { node, link: link.length > 0 ? link : undefined } };
  const encode = (key: string, value: unknown): unknown => {
    if (typeof value !== 'number') return value;
    if (key === 'latitude' || key === 'longitude') return String(Number(value.toFixed(COORDINATE_DIGITS)));
    return key === 'bandwidth' ? String(value) : value;
  };
  return `${JSON.stringify(document, encode, 2)}\n`;
}
