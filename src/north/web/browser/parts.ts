import type { PathRow } from '../view.js';
import { element, tag, type Content } from './dom.js';
import { levelOf } from './load.js';
import { picking, pickingPath } from './place.js';
import { percent } from './words.js';

/** `bdi` keeps a right-to-left name from reordering what stands around it. */
function nameLink(href: string, name: string): HTMLElement {
  return element('a', { href }, tag('bdi', name));
}

export function nodeLink(node: string): HTMLElement {
  return nameLink(picking({ node }), node);
}

export function linkLink(link: string): HTMLElement {
  return nameLink(picking({ link }), link);
}

export function sessionLink(session: string, name = session): HTMLElement {
  return nameLink(picking({ session }), name);
}

export function pathLink(row: PathRow): HTMLElement {
  return nameLink(pickingPath(row), row.name);
}

export function badge(status: string, text = status): HTMLElement {
  return element('span.badge', { 'data-status': status }, text);
}

export function meter(share: number): Content {
  const bar = element('progress', { value: String(share), 'data-level': levelOf(share), 'aria-hidden': 'true' });
  return tag('span.meter', bar, tag('span', percent(share)));
}
