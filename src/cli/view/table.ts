import stringWidth from 'string-width';
import { printable } from '../terminal.js';

export type Cell = string | number | undefined;

const GAP = '  ';
const NOTHING = '-';
const PLAIN = /^[ -~]*$/;

/** Lines with aligned columns under a heading. A column that is empty in every row is left out. */
export function table(heading: readonly string[], rows: readonly (readonly Cell[])[]): string[] {
  if (rows.length === 0) return [];
  const used = heading.map((_, column) => rows.some((row) => row[column] !== undefined));
  const titles = heading.map((title) => title.toUpperCase());
  return aligned([titles, ...rows].map((row) => heading.flatMap((_, column) => (used[column] ? [row[column]] : []))));
}

/** Each cell stays text on its own line, whatever it holds. */
export function aligned(rows: readonly (readonly Cell[])[]): string[] {
  const texts = rows.map((row) => {
    const filled = row.slice(0, row.findLastIndex((cell) => cell !== undefined) + 1);
    return filled.map((cell) => printable(String(cell ?? NOTHING)));
  });
  const widths: number[] = [];
  for (const row of texts)
    row.forEach((text, column) => (widths[column] = Math.max(widths[column] ?? 0, widthOf(text))));
  const pad = (text: string, column: number): string => text + ' '.repeat((widths[column] ?? 0) - widthOf(text));
  return texts.map((row) => row.map((text, column) => (column < row.length - 1 ? pad(text, column) : text)).join(GAP));
}

/** The columns that a terminal gives the text: two for 東, none for a combining accent. */
function widthOf(text: string): number {
  return PLAIN.test(text) ? text.length : stringWidth(text.replace(/[\p{Mn}\p{Me}]/gu, keepEmojiStyle));
}

/** The library knows only the Latin combining marks, but needs the selector that makes a symbol an emoji. */
function keepEmojiStyle(mark: string): string {
  return mark === '\ufe0f' ? mark : '';
}

export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => line && GAP + line);
}
