import { at, listOf, membersOf, requiredText, textOf } from './json.js';
import { Entry, type Sketch } from './sketch.js';

/** Node-link JSON, as networkx and D3 write it. */
export function readNodeLink(document: unknown): Sketch {
  const directed = /^(true|1)$/i.test(textOf(at(document, 'directed')) ?? '');
  const items = listOf(at(document, 'nodes'));
  const hasIds = items.some((item) => at(item, 'id') !== undefined);
  const nodes = items.map((item, i) => {
    const entry = entryOf(item, `nodes[${i}]`);
    entry.text('id');
    const id = hasIds
      ? requiredText(at(item, 'id'), 'id', `nodes[${i}]`)
      : (textOf(at(item, 'name') ?? item) ?? String(i));
    return { id, entry };
  });
  const list = at(document, 'links') === undefined ? 'edges' : 'links';
  const edges = listOf(at(document, list)).map((item, i) => {
    const place = `${list}[${i}]`;
    const entry = entryOf(item, place);
    const end = (name: string): string => {
      const value = at(item, name);
      entry.text(name);
      // Where nodes have no ids, D3 refers to them by position.
      const byPosition = !hasIds && typeof value === 'number' ? nodes[value]?.id : undefined;
      return byPosition ?? requiredText(at(value, 'id') ?? value, name, place);
    };
    return { source: end('source'), target: end('target'), entry, directed };
  });
  return { nodes, edges };
}

function entryOf(item: unknown, place: string): Entry {
  const entry = new Entry(place);
  for (const [name, value] of membersOf(item)) entry.add(name, textOf(value) ?? '');
  return entry;
}
