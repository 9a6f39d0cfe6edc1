import type { Tally, View } from '../view.js';
import { byId, element, show, tag, type Content } from './dom.js';
import type { Network } from './network.js';
import { badge } from './parts.js';
import { listing } from './place.js';
import type { Trouble } from './poller.js';
import { count, time } from './words.js';

const NOTICES: Readonly<Record<Trouble['kind'], { state: string; title: string; advice: string }>> = {
  unavailable: {
    state: 'Not serving',
    title: 'This controller is not serving',
    advice: 'The page resumes when it does.',
  },
  gone: { state: 'Offline', title: 'The controller does not answer', advice: 'The page keeps trying.' },
  refused: { state: 'Refused', title: 'The controller refused the request', advice: 'The page keeps trying.' },
  denied: { state: 'Logged out', title: 'Your login is no longer accepted', advice: 'Reload the page to log in.' },
};

export const PATH_STATUSES = ['up', 'pending', 'down', 'failed', 'removing'];

let lastHeard: number | undefined;

export function total(tally: Tally): number {
  return Object.values(tally).reduce((sum, value) => sum + value, 0);
}

export function showHeader({ counts, loading, user }: View, network: Network): void {
  lastHeard = Date.now();
  const [routers, away] = [network.nodes.size, network.disconnected().length];
  const statuses = PATH_STATUSES.filter((status) => status === 'up' || counts.paths[status]);
  show(
    byId('summary'),
    figure(
      'Routers',
      listing({ table: 'sessions' }),
      badge(away ? 'down' : 'up', `${count(routers - away)} of ${count(routers)} connected`),
    ),
    tag(
      'div.figure',
      tag('span', 'Paths'),
      statuses.map((status) =>
        element('a', { href: listing({ status }) }, badge(status, `${count(counts.paths[status] ?? 0)} ${status}`)),
      ),
    ),
  );
  show(byId('user'), user);
  show(byId('connection'), loading ? badge('pending', 'Loading') : badge('up', 'Live'));
  show(byId('notice'));
  document.body.classList.remove('stale');
  const failing = (counts.paths.failed ?? 0) + (counts.paths.down ?? 0);
  document.title = failing > 0 ? `(${count(failing)}) pcegate` : 'pcegate';
}

export function showTrouble({ kind, message }: Trouble): void {
  const { state, title, advice } = NOTICES[kind];
  const age = lastHeard !== undefined && ` What you see is from ${time(lastHeard)}.`;
  show(byId('connection'), badge('failed', state));
  show(byId('notice'), tag('strong', title), message === undefined ? '. ' : `: ${message}. `, advice, age);
  document.body.classList.add('stale');
  document.title = `(${state}) pcegate`;
}

function figure(name: string, href: string, value: Content): HTMLElement {
  return tag('div.figure', tag('span', name), element('a', { href }, value));
}
