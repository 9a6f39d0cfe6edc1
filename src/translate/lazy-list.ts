import { KeyedList } from '../yang/data.js';

/** A list that renders an entry when it is read. An item that renders as undefined is not in the list. */
export function lazyList<Item, Entry>(
  find: (key: string) => Item | undefined,
  items: () => Iterable<Item>,
  render: (item: Item) => Entry | undefined,
): KeyedList<Entry> {
  return new KeyedList(
    (key) => {
      const item = find(key);
      return item === undefined ? undefined : render(item);
    },
    () => renderEach(items(), render),
  );
}

function* renderEach<Item, Entry>(items: Iterable<Item>, render: (item: Item) => Entry | undefined): Generator<Entry> {
  for (const item of items) {
    const entry = render(item);
    if (entry !== undefined) yield entry;
  }
}

export function mapList<Item, Entry>(
  map: ReadonlyMap<string, Item>,
  render: (item: Item) => Entry | undefined,
): KeyedList<Entry> {
  return lazyList(
    (key) => map.get(key),
    () => map.values(),
    render,
  );
}

export function numberedList<Item, Entry>(
  map: ReadonlyMap<number, Item>,
  render: (item: Item) => Entry,
): KeyedList<Entry> {
  return lazyList(
    (key) => map.get(Number(key)),
    () => map.values(),
    render,
  );
}
