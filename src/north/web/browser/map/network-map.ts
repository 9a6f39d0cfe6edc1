import type { Question } from '../../view.js';
import { byId, element, show } from '../dom.js';
import { levelOf, loadOf } from '../load.js';
import type { Network } from '../network.js';
import { Camera, ZOOM } from './camera.js';
import { linkId, nodeId, type Mark } from './focus.js';
import { placeLabels } from './labels.js';
import { layOut } from './layout.js';
import { mapStyle } from './style.js';

/** Restyling visits every element, so it waits until zooming and panning pause. */
const SETTLE_MS = 80;
const MAX_LABEL_LENGTH = 28;
/** On a crowded map, nodes and links shrink down to this share of their size. */
const MIN_WEIGHT = 0.3;

/** The topology on a canvas, with what is picked set off. */
export class NetworkMap {
  private readonly container = byId('map');
  private readonly cy = cytoscape({
    container: this.container,
    autoungrabify: true,
    autounselectify: true,
    boxSelectionEnabled: false,
    ...ZOOM,
  });
  readonly camera = new Camera(this.cy);
  /** Tell when the layout, the marks and the style have to be made again. */
  private readonly drawn = { shape: '', marks: '[]', look: '' };
  private settling?: number;

  constructor(
    private readonly network: Network,
    onPick: (pick: Question) => void,
  ) {
    const { cy, container } = this;
    cy.on('tap', ({ target }) =>
      onPick(target === cy ? {} : ((target as cytoscape.Singular).data('pick') as Question)),
    );
    cy.on('mouseover', 'node, edge', ({ target }) => {
      const { node, link } = (target as cytoscape.Singular).data('pick') as Question;
      container.title = node ?? link ?? '';
    });
    cy.on('mouseout', 'node, edge', () => container.removeAttribute('title'));

    cy.on('viewport', () => {
      clearTimeout(this.settling);
      this.settling = setTimeout(() => this.restyle(), SETTLE_MS);
    });

    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => this.restyle(true));
  }

  /** Follows the network. */
  update(): void {
    const { cy, drawn } = this;
    const [nodes, links] = [[...this.network.nodes.values()], [...this.network.links.values()]];
    const shape = JSON.stringify([
      nodes.map((it) => [it.name, it.location]),
      links.map((it) => [it.name, it.a.node, it.z.node]),
    ]);
    if (shape !== drawn.shape) this.rebuild();
    drawn.shape = shape;
    const set = (id: string, name: string, value: unknown): void => {
      const item = cy.getElementById(id);
      if (item.data(name) !== value) item.data(name, value);
    };
    cy.batch(() => {
      for (const { name, state } of nodes) set(nodeId(name), 'disconnected', !state?.connected);
      for (const link of links) {
        set(linkId(link.name), 'level', levelOf(loadOf(link)));
        set(linkId(link.name), 'disabled', link.enabled === false);
      }
    });
  }

  focus(marks: readonly Mark[]): void {
    const { cy, drawn } = this;
    if (JSON.stringify(marks) === drawn.marks) return;
    drawn.marks = JSON.stringify(marks);
    cy.batch(() => {
      cy.edges('.route').removeData('label side');
      cy.elements('.route, .picked').removeClass('route picked protecting forward backward');
      for (const { id, classes, note } of marks) {
        const item = cy.getElementById(id).addClass(classes);
        if (note !== undefined) item.data('label', note);
      }
    });
    this.camera.reveal(cy.nodes('.route, .picked').union(cy.edges('.picked').connectedNodes()).nodes());
    this.restyle();
  }

  private rebuild(): void {
    const { cy, network } = this;
    // The news of a new link may come just before that of its nodes.
    const links = [...network.links.values()].filter(
      ({ a, z }) => network.nodes.has(a.node) && network.nodes.has(z.node),
    );
    const positions = layOut([...network.nodes.values()], links);
    cy.elements().remove();
    cy.add([
      ...[...positions].map(([node, position]) => ({
        data: { id: nodeId(node), label: clipped(node), pick: { node } },
        position,
      })),
      ...links.map(({ name, a, z }) => ({
        data: { id: linkId(name), source: nodeId(a.node), target: nodeId(z.node), pick: { link: name } },
      })),
    ]);
    this.drawn.marks = '[]';
    show(
      byId('places'),
      [...positions.keys(), ...network.links.keys()].map((value) => element('option', { value })),
    );
    byId('no-topology').hidden = positions.size > 0;
    this.camera.refit();
    this.restyle();
  }

  private restyle(newColours = false): void {
    const { cy, drawn } = this;
    const scale = { pixel: 1 / cy.zoom(), weight: Math.max(MIN_WEIGHT, Math.min(1, this.camera.roominess)) };
    const dimmed = cy.edges('.route').nonempty();
    const look = JSON.stringify([scale, dimmed]);
    if (newColours || look !== drawn.look) cy.style(mapStyle(scale, dimmed));
    drawn.look = look;
    placeLabels(cy);
  }
}

function clipped(name: string): string {
  const characters = [...name];
  return characters.length > MAX_LABEL_LENGTH ? `${characters.slice(0, MAX_LABEL_LENGTH - 1).join('')}…` : name;
}
