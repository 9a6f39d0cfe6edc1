import type { Question, View } from '../../view.js';
import { byId, show, tag, type Content } from '../dom.js';
import type { Network } from '../network.js';
import { pickOf } from '../place.js';
import { title } from './facts.js';
import { pathPanel } from './path.js';
import { sessionPanel } from './session.js';
import { linkPanel, nodePanel, overviewPanel } from './topology.js';

let shownPick: string | undefined;

/** The details of what is picked. */
export function showPanel(view: View, question: Question, network: Network): void {
  const panel = byId('panel');
  const hadFocus = panel.contains(document.activeElement);
  show(panel, contentOf(view, question, network));
  if (pickOf(question) === shownPick) return;
  shownPick = pickOf(question);
  panel.scrollTo({ top: 0 });
  if (hadFocus) panel.focus();
  show(byId('announcement'), `Details: ${panel.querySelector('h2')?.textContent}`);
}

function contentOf(view: View, question: Question, network: Network): Content {
  const { path, node, link, session } = question;
  if (path !== undefined) return view.path ? pathPanel(view.path, question, network) : missing('Path', path);
  if (session !== undefined) return view.session ? sessionPanel(view.session) : missing('PCEP session', session);
  if (network.revision === undefined) return tag('header', tag('h2', 'Loading'));
  if (node !== undefined) {
    const entry = network.nodes.get(node);
    return entry ? nodePanel(entry, view, network) : missing('Router', node);
  }
  if (link === undefined) return overviewPanel(network);
  const entry = network.links.get(link);
  return entry ? linkPanel(entry, view) : missing('Link', link);
}

function missing(kind: string, name: string): Content {
  return [title(kind, name), tag('p.quiet', 'It does not exist, or no longer does.')];
}
