import type { FrrSettings, Neighbor, OvsSettings, Steering } from '../../pcc/linux/settings.js';
import { FOLDER, TEXT, count } from '../settings/kinds.js';
import type { Section } from '../settings/section.js';
import { ADDRESS, INTERFACE, MAC, PREFIX } from './kinds.js';

export const PCECC_KEYS = ['bridge', 'run-dir', 'label-range', 'local-labels', 'neighbors', 'steer'] as const;
export const NATIVE_IP_KEYS = ['as-number', 'run-dir', 'route-distance', 'local-preference', 'reflectors'] as const;

const MAX_UINT32 = 0xffff_ffff;
/** Above a manual static route's 1, and below 255, which FRR never installs. */
const DISTANCE = count(2, 254);
const DEFAULT_DISTANCE = 10;
/** Twice BGP's usual. */
const DEFAULT_LOCAL_PREFERENCE = 200;

export function ovsSettings(section: Section<(typeof PCECC_KEYS)[number]>): OvsSettings {
  const neighbors = section.sections('neighbors', ['address', 'interface-id', 'port', 'mac']).map(neighbor);
  if (neighbors.length === 0) throw section.fault('pcecc needs neighbors, each with an address, a port and a mac');
  const names = neighbors.map(({ address, interfaceId }) => `${address} ${interfaceId}`);
  const twice = names.findIndex((name, index) => names.indexOf(name) < index);
  if (twice >= 0) throw section.fault(`neighbor ${neighbors[twice]?.address} appears twice`, 'neighbors', twice);
  return {
    bridge: section.required('bridge', INTERFACE),
    runDir: section.optional('run-dir', FOLDER),
    neighbors,
    steering: section.sections('steer', ['prefix', 'destination', 'lsp']).map(steering),
  };
}

export function frrSettings(section: Section<(typeof NATIVE_IP_KEYS)[number]>): FrrSettings {
  return {
    asNumber: section.optional('as-number', count(1, MAX_UINT32)),
    runDir: section.optional('run-dir', FOLDER),
    routeDistance: section.optional('route-distance', DISTANCE) ?? DEFAULT_DISTANCE,
    localPreference: section.optional('local-preference', count(0, MAX_UINT32)) ?? DEFAULT_LOCAL_PREFERENCE,
    reflectors: new Set(section.list('reflectors', ADDRESS)),
  };
}

function neighbor(section: Section<'address' | 'interface-id' | 'port' | 'mac'>): Neighbor {
  return {
    address: section.required('address', ADDRESS),
    interfaceId: section.optional('interface-id', count(0, MAX_UINT32)),
    port: section.required('port', INTERFACE),
    mac: section.required('mac', MAC),
  };
}

function steering(section: Section<'prefix' | 'destination' | 'lsp'>): Steering {
  const prefix = section.required('prefix', PREFIX);
  if (section.has('destination') === section.has('lsp')) {
    throw section.fault(`give ${prefix} either a destination (a router ID) or an lsp (a name)`);
  }
  return { prefix, destination: section.optional('destination', ADDRESS), lsp: section.optional('lsp', TEXT) };
}
