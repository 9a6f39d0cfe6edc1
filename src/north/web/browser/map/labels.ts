import { LABEL_PX, NODE_PX } from './style.js';

/** A label's middle and width, in pixels. */
interface Box extends cytoscape.Position {
  readonly width: number;
}

/** A generous guess, which is much cheaper than measuring. */
const CHARACTER_PX = LABEL_PX * 0.62;
const LINE_PX = LABEL_PX + 4;
const MAX_LABELS = 150;
/** A dense map would drown in all the names that fit, so there they keep this much further apart. */
const DENSE = { nodes: 100, marginPx: 22 };

/** Where a name may stand. A wide label also meets links that pass it at a slant, which `spread` accounts for. */
const SIDES = [
  { name: 'above', x: 0, y: -1, spread: 2 },
  { name: 'below', x: 0, y: 1, spread: 2 },
  { name: 'right', x: 1, y: 0, spread: 1.2 },
  { name: 'left', x: -1, y: 0, spread: 1.2 },
];

/** Labels what is picked, and then the best connected nodes in sight, as long as no label covers another. */
export function placeLabels(cy: cytoscape.Core): void {
  const taken: Box[] = [];
  const placed = new Map<cytoscape.SingularElementArgument, string>();
  const [width, height] = [cy.width(), cy.height()];
  const inSight = ({ x, y }: cytoscape.Position, half = 0): boolean =>
    x > half && x < width - half && y > 0 && y < height;
  const claim = (box: Box, margin = 0): boolean => {
    const covers = (other: Box): boolean =>
      Math.abs(other.x - box.x) < (other.width + box.width) / 2 + margin &&
      Math.abs(other.y - box.y) < LINE_PX + margin;
    return placed.size < MAX_LABELS && inSight(box, box.width / 2) && !taken.some(covers) && taken.push(box) > 0;
  };
  const name = (node: cytoscape.NodeSingular, margin = 0): void => {
    if (placed.has(node)) return;
    const side = freestSides(node).find((it) => claim(boxBeside(node, it), margin));
    if (side) placed.set(node, side.name);
  };

  const nodes = cy
    .nodes()
    .toArray()
    .filter((node) => inSight(node.renderedPosition()));
  for (const node of nodes) if (node.hasClass('picked')) name(node);
  for (const edge of cy.edges('.route[label]').toArray()) {
    const [from, to] = [edge.source().renderedPosition(), edge.target().renderedPosition()];
    const fits = Math.hypot(from.x - to.x, from.y - to.y) > widthOf(edge) + 3 * NODE_PX;
    if (fits && claim({ ...edge.renderedMidpoint(), width: widthOf(edge) })) placed.set(edge, 'middle');
  }
  for (const node of nodes) if (node.hasClass('route')) name(node);
  const margin = nodes.length > DENSE.nodes ? DENSE.marginPx : 0;
  if (margin === 0) taken.push(...nodes.map((node) => ({ ...node.renderedPosition(), width: NODE_PX / 2 })));
  for (const node of nodes.sort((a, b) => b.degree() - a.degree())) name(node, margin);

  cy.batch(() => {
    for (const item of cy.elements('[side]').toArray()) if (!placed.has(item)) item.removeData('side');
    for (const [item, side] of placed) if (item.data('side') !== side) item.data('side', side);
  });
}

function widthOf(item: cytoscape.SingularElementArgument): number {
  return (String(item.data('label')).length + 1) * CHARACTER_PX;
}

function boxBeside(node: cytoscape.NodeSingular, side: cytoscape.Position): Box {
  const [{ x, y }, width] = [node.renderedPosition(), widthOf(node)];
  return { x: x + (side.x * (width + NODE_PX)) / 2, y: y + side.y * (LINE_PX + 1), width };
}

/** The sides, by the angle between each and the link that comes nearest to it. */
function freestSides(node: cytoscape.NodeSingular): typeof SIDES {
  const here = node.position();
  const ways = node
    .neighborhood()
    .nodes()
    .map((next) => Math.atan2(next.position().y - here.y, next.position().x - here.x));
  const freedom = ({ x, y, spread }: (typeof SIDES)[number]): number =>
    Math.min(Math.PI / 2, ...ways.map((way) => Math.acos(x * Math.cos(way) + y * Math.sin(way)) / spread));
  return SIDES.toSorted((a, b) => freedom(b) - freedom(a));
}
