/** One slip of the keyboard is forgiven for every so many characters. */
const CHARACTERS_PER_SLIP = 4;

/** `; did you mean "x"?` if a known name is close to the given one, and else nothing. */
export function suggestion(given: string, known: Iterable<string>): string {
  let best: string | undefined;
  let limit = Math.ceil(given.length / CHARACTERS_PER_SLIP);
  for (const name of known) {
    if (Math.abs(name.length - given.length) > limit) continue;
    const distance = editDistance(given.toLowerCase(), name.toLowerCase());
    if (distance > limit) continue;
    best = name;
    limit = distance - 1;
  }
  return best === undefined ? '' : `; did you mean "${best}"?`;
}

/** Insertions, deletions, replacements and swaps of neighbours count one each. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  const cell = (i: number, j: number): number => rows[i]?.[j] ?? Infinity;
  for (let i = 1; i <= a.length; i++) {
    const row = (rows[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      const swap = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? cell(i - 2, j - 2) + 1 : Infinity;
      const replace = cell(i - 1, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1);
      row[j] = Math.min(cell(i - 1, j) + 1, cell(i, j - 1) + 1, replace, swap);
    }
  }
  return cell(a.length, b.length);
}
