import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLI } from './controller.js';

const LINK_BANDWIDTH = 100e9;
const LSP_BANDWIDTH = 10e6;

/** A network of the Internet Topology Zoo as `pcegate import --lab` reads it, with 100 Gb/s links. */
export function zooTopology(name) {
  const folder = process.env.PCEGATE_REFERENCE_DIR;
  assert(folder, `set PCEGATE_REFERENCE_DIR to a folder that has topologies/${name}.graphml of the Topology Zoo`);
  const args = [CLI, 'import', join(folder, 'topologies', `${name}.graphml`), '--lab'];
  const [topology] = Object.values(JSON.parse(execFileSync(process.execPath, args, { stdio: 'pipe' })));
  return { ...topology, link: topology.link.map((link) => ({ ...link, bandwidth: String(LINK_BANDWIDTH) })) };
}

/** Whole numbers below a bound, the same in every run (Park and Miller's generator). */
export function seededRandom(seed = 1) {
  return (bound) => (seed = (seed * 48_271) % 0x7fff_ffff) % bound;
}

export function randomPairs({ node }, count) {
  const random = seededRandom();
  return Array.from({ length: count }, () => {
    const from = random(node.length);
    const to = (from + 1 + random(node.length - 1)) % node.length;
    return { source: node[from].name, destination: node[to].name };
  });
}

/** PCECC LSPs of 10 Mb/s, or less where that many could fill a link. */
export function randomLsps(topology, count) {
  const narrowest = Math.min(...topology.link.map(({ bandwidth = Infinity }) => bandwidth));
  const constraints = { bandwidth: String(Math.min(LSP_BANDWIDTH, Math.floor(narrowest / count))) };
  return randomPairs(topology, count).map((ends, index) => ({ name: `lsp-${index}`, ...ends, constraints }));
}

/** The network of `pcegate demo`. */
export function abilene() {
  return Object.values(JSON.parse(readFileSync(new URL('../../examples/abilene.json', import.meta.url))))[0];
}
