import type { LinkEntry, NodeEntry } from '../../view.js';
import { boxOf, spiral, type Point } from './geometry.js';
import { project } from './projection.js';
import { hopsFrom, relax } from './stress.js';

interface Site extends Point {
  readonly neighbours: Site[];
  readonly located: boolean;
}

/** The width or height of the located nodes, in the map's units. */
const EXTENT = 1000;
const SETTLING_ROUNDS = 50;
/** In hops, so that an island's nodes keep half a link's length apart. */
const ISLAND_SPACING = 2;
/** The room that a node is given, as a share of what it would have in an even grid. */
const ROOM = { located: 0.03, unlocated: 0.25 };

/**
 * A position for every node, the same each time. Nodes with coordinates are where those say, nodes without lie among
 * their neighbours, and islands with no coordinates at all are laid out by their links, below the rest.
 */
export function layOut(nodes: readonly NodeEntry[], links: readonly LinkEntry[]): Map<string, Point> {
  const projected = project(nodes);
  const box = boxOf([...projected.values()]);
  const scale = EXTENT / (Math.max(box.width, box.height) || 1);
  const sites = new Map<string, Site>();
  for (const name of nodes.map((node) => node.name).sort()) {
    const { x, y } = projected.get(name) ?? box;
    sites.set(name, { x: (x - box.x) * scale, y: (y - box.y) * scale, located: projected.has(name), neighbours: [] });
  }
  for (const link of links) {
    const [a, z] = [sites.get(link.a.node), sites.get(link.z.node)];
    if (!a || !z) continue;
    a.neighbours.push(z);
    z.neighbours.push(a);
  }

  const all = [...sites.values()];
  const spacing = EXTENT / Math.sqrt(all.length);
  const anchored = hopsFrom(...all.filter(({ located }) => located));
  const mainland = [...anchored.keys()];
  settle(
    mainland.filter(({ located }) => !located),
    anchored,
  );
  separate(mainland, spacing);
  const top = mainland.length > 0 ? box.height * scale + spacing : 0;
  pack(islandsOf(all.filter((site) => !anchored.has(site))), top, spacing / 2);
  return new Map([...sites].map(([name, { x, y }]) => [name, { x, y }]));
}

/** Moves each site to the middle of its neighbours. The first round heeds only those that have a position by then. */
function settle(free: readonly Site[], hops: ReadonlyMap<Site, number>): void {
  for (let round = 0; round < SETTLING_ROUNDS; round++) {
    for (const site of free) {
      const heeded = site.neighbours.filter((it) => round > 0 || (hops.get(it) ?? 0) < (hops.get(site) ?? 0));
      site.x = heeded.reduce((sum, { x }) => sum + x, 0) / heeded.length;
      site.y = heeded.reduce((sum, { y }) => sum + y, 0) / heeded.length;
    }
  }
}

/** A site that would hide an earlier one, as a second router in one city does, spirals out to a free spot. */
function separate(sites: readonly Site[], spacing: number): void {
  const cell = spacing * ROOM.unlocated;
  const grid = new Map<string, Point[]>();
  const cellOf = (x: number, y: number): string => `${Math.floor(x / cell)} ${Math.floor(y / cell)}`;
  const around = [-cell, 0, cell];
  const crowded = ({ x, y }: Point, room: number): boolean =>
    around.some((dx) =>
      around.some((dy) => grid.get(cellOf(x + dx, y + dy))?.some((it) => Math.hypot(it.x - x, it.y - y) < room)),
    );
  for (const site of sites) {
    const { x, y, located } = site;
    const room = spacing * (located ? ROOM.located : ROOM.unlocated);
    for (let turn = 1; crowded(site, room); turn++) {
      site.x = x + (spiral(turn).x * cell) / 2;
      site.y = y + (spiral(turn).y * cell) / 2;
    }
    const key = cellOf(site.x, site.y);
    grid.set(key, [...(grid.get(key) ?? []), site]);
  }
}

function islandsOf(sites: readonly Site[]): Site[][] {
  const left = new Set(sites);
  const islands: Site[][] = [];
  for (const site of left) {
    const island = [...hopsFrom(site).keys()];
    for (const member of island) left.delete(member);
    islands.push(island);
  }
  return islands.sort((a, b) => b.length - a.length);
}

/** Lays each island out, with `hop` for the length of a link, and sets them in rows from `top` down. */
function pack(islands: readonly Site[][], top: number, hop: number): void {
  let [x, y, rowHeight] = [0, top, 0];
  for (const island of islands) {
    relax(island);
    const upright = boxOf(island);
    if (upright.height > upright.width) for (const site of island) [site.x, site.y] = [site.y, site.x];
    separate(island, ISLAND_SPACING);
    const box = boxOf(island);
    if (x > EXTENT) [x, y, rowHeight] = [0, y + rowHeight + hop, 0];
    for (const site of island) [site.x, site.y] = [x + (site.x - box.x) * hop, y + (site.y - box.y) * hop];
    x += (box.width + 1) * hop;
    rowHeight = Math.max(rowHeight, box.height * hop);
  }
}
