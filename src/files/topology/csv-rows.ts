import { Malformed } from './sketch.js';

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

/** The rows of RFC 4180 text with any delimiter. Cells are trimmed, and rows with nothing in them are left out. */
export function* csvRows(text: string, delimiter: string, firstLine = 1): Generator<Row> {
  const opening = / *"/y;
  const plain = new RegExp(`[^\\n${delimiter}]*`, 'y');
  let line = firstLine;
  for (let at = 0; at < text.length; line++) {
    const row = { line, cells: [] as string[] };
    do {
      let quoted: string | undefined;
      opening.lastIndex = at;
      if (opening.test(text)) {
        const end = closingQuote(text, opening.lastIndex);
        if (end < 0) throw new Malformed('a quote is never closed', line);
        quoted = text.slice(opening.lastIndex, end).replaceAll('""', '"');
        line += quoted.split('\n').length - 1;
        at = end + 1;
      }
      plain.lastIndex = at;
      const rest = plain.exec(text)?.[0] ?? '';
      if (quoted !== undefined && rest.trim())
        throw new Malformed('text follows a closing quote; double a quote inside quotes', line);
      row.cells.push((quoted ?? rest).trim());
      at += rest.length;
    } while (text[at++] === delimiter);
    if (row.cells.some(Boolean)) yield row;
  }
}

function closingQuote(text: string, from: number): number {
  let at = text.indexOf('"', from);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}
