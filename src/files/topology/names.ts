const MAX_NAME_BYTES = 200;

/** Makes names valid and distinct, and returns the items that it renamed. Repeats get `-2`, `-3` and so on. */
export function nameUniquely<T extends { name: string }>(items: readonly T[]): T[] {
  const renamed: T[] = [];
  const wanted = items.map(({ name }) => fit(name.replace(/[\p{Cc}\p{Cs}\s]+/gu, ' ').trim() || 'unnamed', ''));
  const taken = new Set(wanted);
  const counts = new Map<string, number>();
  for (const [i, item] of items.entries()) {
    const base = wanted[i] ?? '';
    let count = counts.get(base) ?? 1;
    let name = base;
    while (counts.has(base) && taken.has(name)) name = fit(base, `-${++count}`);
    counts.set(base, count);
    taken.add(name);
    if (name !== item.name) renamed.push(item);
    item.name = name;
  }
  return renamed;
}

/** Cuts the name short, between characters, so that it fits with its suffix. */
function fit(name: string, suffix: string): string {
  const { read } = new TextEncoder().encodeInto(name, new Uint8Array(MAX_NAME_BYTES - suffix.length));
  return name.slice(0, read) + suffix;
}
