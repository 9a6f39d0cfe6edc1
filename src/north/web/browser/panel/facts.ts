import { element, tag, type Content } from '../dom.js';
import { picking } from '../place.js';
import { count, delay, heading, rate, time } from '../words.js';

export function title(kind: string, name: string, status?: Content): HTMLElement {
  const close = element('a.button', { href: picking({}), 'aria-label': 'Close the details' }, '×');
  return tag('header', tag('p.eyebrow', kind), close, tag('h2', tag('bdi', name)), status);
}

export function reason(text: string | undefined): Content {
  return text !== undefined && tag('p.why', text);
}

export function section(name: string, ...content: Content[]): HTMLElement {
  return tag('section', tag('h3', name), content);
}

/** Things on the left with their values on the right, and a count of those that are left out. */
export function pairs(rows: readonly (readonly [Content, Content])[], total = rows.length): Content {
  const items = rows.map(([left, right]) => tag('li', tag('span', left), tag('span', right)));
  return [tag('ul.pairs', items), total > rows.length && tag('p.quiet', `and ${count(total - rows.length)} more`)];
}

/** Every leaf of some YANG data but the hidden ones, so that what the model gains is shown too. */
export function facts(name: string, data: object | undefined, hidden: readonly string[] = []): Content {
  const rows = leavesOf(data ?? {}, hidden).map(([term, value]) => [tag('dt', heading(term)), tag('dd', value)]);
  return rows.length > 0 && section(name, tag('dl', rows));
}

function leavesOf(data: object, hidden: readonly string[], prefix = ''): [string, string][] {
  return Object.entries(data).flatMap(([name, value]: [string, unknown]): [string, string][] => {
    if (value === undefined || hidden.includes(name)) return [];
    const isContainer = typeof value === 'object' && value !== null && !Array.isArray(value);
    return isContainer ? leavesOf(value, [], `${prefix}${name} `) : [[prefix + name, valueText(name, value)]];
  });
}

function valueText(name: string, value: unknown): string {
  if (Array.isArray(value)) return value.map((item) => valueText(name, item)).join(', ');
  if (typeof value === 'object' && value)
    return leavesOf(value, [])
      .map((leaf) => leaf.join(' '))
      .join(' ');
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  const text = String(value);
  if (/(bandwidth|rate)$/.test(name)) return rate(text);
  if (name.endsWith('delay')) return delay(text);
  if (/(keepalive|timer)$/.test(name)) return `${text} s`;
  return name === 'since' || name === 'time' ? time(text) : text;
}
