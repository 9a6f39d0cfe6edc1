import { LINKS, NODES } from '../client/lookup.js';
import type { Restconf } from '../client/restconf.js';
import { type Report, showList } from './report.js';

const NODE_COLUMNS = {
  name: 'name',
  'router-id': 'router-id',
  'pcep-address': 'pcep-address',
  connected: 'connected',
  'labels-in-use': 'labels-in-use',
  'first-label': 'label-range/min',
  'last-label': 'label-range/max',
  'node-sid': 'node-sid',
};

const LINK_COLUMNS = {
  name: 'name',
  a: 'a/node',
  z: 'z/node',
  enabled: 'enabled',
  switching: 'switching',
  metric: 'metric',
  'a-metric': 'a/metric',
  'z-metric': 'z/metric',
  delay: 'delay',
  bandwidth: 'bandwidth',
  'reserved-a-z': 'a-to-z/reserved-bandwidth',
  'reserved-z-a': 'z-to-a/reserved-bandwidth',
  paths: 'path-count',
};

export function showNodes(client: Restconf): Promise<Report> {
  return showList(client, NODES, NODE_COLUMNS);
}

export function showLinks(client: Restconf): Promise<Report> {
  return showList(client, LINKS, LINK_COLUMNS);
}
