import type { SessionEntry } from '../../view.js';
import { tag, type Content } from '../dom.js';
import { badge, nodeLink } from '../parts.js';
import { count, heading } from '../words.js';
import { facts, pairs, reason, section, title } from './facts.js';

export function sessionPanel(session: SessionEntry): Content {
  const { address, node, capabilities, counters, 'last-error': error } = session;
  const agreed = Object.entries(capabilities?.negotiated ?? {}).filter(([, value]) => value);
  const chips = agreed.map(([name, value]) => tag('li.chip', heading(name), value !== true && ` ${value}`));
  const messages = counters?.message?.map(
    ({ type, sent, received }) => [type, `${count(sent)} / ${count(received)}`] as const,
  );
  return [
    title('PCEP session', address, badge(session.state ?? 'down')),
    node !== undefined && tag('p.ends', nodeLink(node)),
    reason(session.reason),
    facts('State', session, ['address', 'node', 'state', 'reason', 'capabilities', 'counters', 'last-error', 'timers']),

    facts('Last error', error),
    facts('Timers', session.timers),
    chips.length > 0 && section('Negotiated', tag('ul.chips', chips)),
    messages && section('Messages sent / received', pairs(messages)),
  ];
}
