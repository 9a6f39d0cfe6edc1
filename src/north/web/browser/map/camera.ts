import { boxOf, type Box } from './geometry.js';

export const ZOOM = { minZoom: 0.02, maxZoom: 60 };
/** Room for the names, the controls and the legend. */
const PADDING_PX = 62;
/** A map is roomy when each node has a square of this side to itself. */
const ROOMY_PX = 75;
/** Bringing something into view zooms in no further than this, so that its surroundings stay in sight. */
const MAX_ROOMINESS = 1.5;
/** Below this, a small thing is hard to make out even when it is in sight. */
const CRAMPED = 0.5;

/** Which part of the map is in sight. */
export class Camera {
  /** Until the user moves the map, it is kept fitted to its frame. */
  private fitted = true;

  constructor(private readonly cy: cytoscape.Core) {
    cy.on('dragpan scrollzoom pinchzoom', () => (this.fitted = false));
    cy.on('resize', () => this.refit());
  }

  /** One when the nodes have just enough room on the screen, on average. */
  get roominess(): number {
    const nodes = this.cy.nodes();
    const { width, height } = extentOf(nodes);
    return nodes.length < 2
      ? MAX_ROOMINESS
      : (Math.max(width, height) * this.cy.zoom()) / Math.sqrt(nodes.length) / ROOMY_PX;
  }

  fit(): void {
    this.fitted = true;
    this.refit();
  }

  refit(): void {
    if (this.fitted) this.frame(extentOf(this.cy.nodes()), ZOOM.maxZoom);
  }

  /** Zooms about the middle, and pans by pixels. */
  move(factor: number, x = 0, y = 0): void {
    const { cy } = this;
    this.fitted = false;
    cy.zoom({ level: cy.zoom() * factor, renderedPosition: { x: cy.width() / 2, y: cy.height() / 2 } });
    cy.panBy({ x, y });
  }

  /** Moves only if the nodes are out of sight, or too small to make out. */
  reveal(nodes: cytoscape.NodeCollection): void {
    if (nodes.empty()) return;
    const { cy, roominess } = this;
    const [{ x, y, width, height }, sight] = [extentOf(nodes), cy.extent()];
    const inSight = x > sight.x1 && x + width < sight.x2 && y > sight.y1 && y + height < sight.y2;
    if (inSight && (roominess > CRAMPED || width > sight.w / 2 || height > sight.h / 2)) return;
    this.fitted = false;
    this.frame({ x, y, width, height }, cy.zoom() * Math.max(1, MAX_ROOMINESS / roominess));
  }

  private frame({ x, y, width, height }: Box, maxZoom: number): void {
    const { cy } = this;
    const [across, down] = [cy.width(), cy.height()];
    const fitting = Math.min((across - 2 * PADDING_PX) / width, (down - 2 * PADDING_PX) / height, maxZoom);
    const zoom = Math.max(ZOOM.minZoom, fitting);
    cy.viewport({ zoom, pan: { x: across / 2 - (x + width / 2) * zoom, y: down / 2 - (y + height / 2) * zoom } });
  }
}

/** By positions alone, since the nodes' sizes depend on the zoom. */
function extentOf(nodes: cytoscape.NodeCollection): Box {
  return boxOf(nodes.map((node) => node.position()));
}
