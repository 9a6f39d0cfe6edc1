import { showHeader, showTrouble } from './header.js';
import { wireMapControls } from './map/controls.js';
import { focusOf } from './map/focus.js';
import { NetworkMap } from './map/network-map.js';
import { Network } from './network.js';
import { showPanel } from './panel/panel.js';
import { picking, place } from './place.js';
import { Poller } from './poller.js';
import { showTables, wireTables } from './tables.js';

const network = new Network();
const map = new NetworkMap(network, (pick) => location.assign(picking(pick)));

const poller = new Poller({
  question: () => ({ ...place(), holding: network.revision }),
  onView(view, question) {
    if (view.topology && network.take(view.topology)) map.update();
    showHeader(view, network);
    showTables(view, question);
    showPanel(view, question, network);
    map.focus(focusOf(view, question, network));
  },
  onTrouble: showTrouble,
});

wireTables();
wireMapControls(map.camera, network);
addEventListener('hashchange', () => poller.askNow());
document.addEventListener('keydown', ({ key, target }) => {
  if (key === 'Escape' && !(target instanceof HTMLInputElement)) location.assign(picking({}));
});
poller.askNow();
