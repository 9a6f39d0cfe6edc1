import { byId } from '../dom.js';
import type { Network } from '../network.js';
import { picking } from '../place.js';
import type { Camera } from './camera.js';

const ZOOM_STEP = 1.5;
const PAN_PX = 80;

/** The map's buttons, its keys, and the box that finds a router or link by name. */
export function wireMapControls(camera: Camera, network: Network): void {
  const keys = new Map([
    ['+', () => camera.move(ZOOM_STEP)],
    ['-', () => camera.move(1 / ZOOM_STEP)],
    ['0', () => camera.fit()],
    ['ArrowLeft', () => camera.move(1, PAN_PX, 0)],
    ['ArrowRight', () => camera.move(1, -PAN_PX, 0)],
    ['ArrowUp', () => camera.move(1, 0, PAN_PX)],
    ['ArrowDown', () => camera.move(1, 0, -PAN_PX)],
  ]);
  byId('map').addEventListener('keydown', (event) => {
    const act = keys.get(event.key);
    if (!act || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    act();
  });
  for (const button of byId('zoom').querySelectorAll('button')) {
    button.addEventListener('click', () => keys.get(button.value)?.());
  }

  const find = byId<HTMLInputElement>('find');
  find.addEventListener('input', () => find.setCustomValidity(''));
  find.addEventListener('change', () => {
    if (find.value === '') return;
    const text = find.value.toLowerCase();
    const names = [...network.nodes.keys(), ...network.links.keys()];
    const name = names.find((it) => it === find.value) ?? names.find((it) => it.toLowerCase().includes(text));
    if (name === undefined) {
      find.setCustomValidity('No router or link has such a name.');
      return void find.reportValidity();
    }
    find.value = '';
    location.assign(picking(network.nodes.has(name) ? { node: name } : { link: name }));
  });
}
