import type { Level } from '../load.js';

export const LABEL_PX = 12;
export const NODE_PX = 13;
const NOTE_PX = 11;
const CROWDED = 0.5;
const ROUTE_PX = 4;
const ARROW_PX = 40;
/** How cytoscape sizes an arrow from its line's width, in the map's units. It is undone to get a size in pixels. */
const NATURAL_ARROW = { factor: 13.37, power: 0.9, least: 29 };
/** A fuller link is wider too, so that colour is not the only sign. */
const LINK_PX: Readonly<Record<Level, number>> = { idle: 2, low: 2.5, medium: 3.25, high: 4, full: 4.75 };

/** What the sizes are multiplied by: the map's units in a pixel, and a share that thins out a crowded map. */
interface Scale {
  readonly pixel: number;
  readonly weight: number;
}

/** The map's look, in the colours of the page's stylesheet. Things keep their size on the screen at any zoom. */
export function mapStyle({ pixel, weight }: Scale, dimmed: boolean): cytoscape.StylesheetJson {
  const page = getComputedStyle(document.documentElement);
  const colour = (name: string): string => page.getPropertyValue(`--${name}`).trim();
  const [accent, paper, mark] = [colour('accent'), colour('map'), pixel * weight];
  const [bold, gap] = [pixel * Math.sqrt(weight), 5 * pixel];
  const disc = (size: number): cytoscape.Css.Node => ({ width: size, height: size });
  const rule = (selector: string, style: cytoscape.Css.Node | cytoscape.Css.Edge): cytoscape.StylesheetStyle => ({
    selector,
    style,
  });
  const text = { 'font-family': page.fontFamily, color: colour('text'), 'text-background-color': paper };
  return [
    rule('node', {
      ...disc(NODE_PX * mark),
      ...text,
      'background-color': colour(dimmed ? 'quiet' : 'node'),
      'border-color': paper,
      'border-width': 2 * mark,
      'font-size': LABEL_PX * pixel,

      'text-outline-color': paper,
      'text-outline-width': 2 * pixel,
      'overlay-opacity': 0,
    }),
    rule('node[side]', { label: 'data(label)', 'z-index': 1 }),
    rule('node[side="above"]', { 'text-margin-y': -gap }),
    rule('node[side="below"]', { 'text-valign': 'bottom', 'text-margin-y': gap }),
    rule('node[side="right"]', { 'text-valign': 'center', 'text-halign': 'right', 'text-margin-x': gap }),
    rule('node[side="left"]', { 'text-valign': 'center', 'text-halign': 'left', 'text-margin-x': -gap }),
    rule('edge', {
      'curve-style': 'bezier',
      'control-point-step-size': 18 * mark,
      'line-opacity': dimmed ? 0.6 : 1,
      'overlay-opacity': 0,
    }),
    ...Object.entries(LINK_PX).map(([level, width]) =>
      rule(`edge[level="${level}"]`, { 'line-color': colour(level), width: width * bold }),
    ),
    // On a crowded map the nodes would hide the very links that need attention.
    rule('edge[level="high"], edge[level="full"]', {
      'z-compound-depth': weight < CROWDED && !dimmed ? 'top' : 'auto',
    }),
    rule('edge[?disabled]', {
      'line-style': 'dashed',
      'line-dash-pattern': [4 * pixel, 4 * pixel],
      'line-color': colour('quiet'),
      width: 1.5 * bold,
    }),
    rule('edge.picked', { 'underlay-color': accent, 'underlay-opacity': 0.3, 'underlay-padding': 7 * pixel }),
    rule('edge.route', { 'line-color': accent, 'line-opacity': 1, width: ROUTE_PX * bold, 'z-index': 1 }),
    rule('edge.protecting', { 'line-style': 'dashed', 'line-dash-pattern': [8 * pixel, 5 * pixel], width: 3 * bold }),
    rule('edge.forward', {
      'target-arrow-shape': 'triangle',
      'target-arrow-color': accent,
      'arrow-scale': arrowScale(bold),
    }),
    rule('edge.backward', {
      'source-arrow-shape': 'triangle',
      'source-arrow-color': accent,
      'arrow-scale': arrowScale(bold),
    }),
    rule('edge[side]', {
      ...text,
      label: 'data(label)',
      color: colour('on-accent'),
      'font-size': NOTE_PX * pixel,
      'text-background-color': accent,
      'text-background-opacity': 1,
      'text-background-shape': 'roundrectangle',
      'text-background-padding': `${3 * pixel}px`,
    }),
    rule('node.route', { ...disc(NODE_PX * bold), 'background-color': accent, 'font-weight': 'bold', 'z-index': 2 }),
    rule('node.picked', {
      ...disc((NODE_PX + 2) * pixel),
      'background-color': accent,
      'font-weight': 'bold',
      'underlay-color': accent,
      'underlay-opacity': 0.25,
      'underlay-padding': 5 * pixel,
      'underlay-shape': 'ellipse',
      'z-index': 3,
    }),
    rule('node[?disconnected]', {
      'background-color': paper,
      'border-color': colour('bad'),
      'border-width': 2.5 * mark,
    }),
  ];
}

function arrowScale(pixel: number): number {
  const { factor, power, least } = NATURAL_ARROW;
  return (ARROW_PX * pixel) / Math.max((ROUTE_PX * pixel * factor) ** power, least);
}
