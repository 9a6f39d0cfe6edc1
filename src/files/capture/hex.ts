import { FileError } from '../text.js';

/** A dump starts at offset zero, and no message starts with a zero byte. */
const DUMP_START = /^\s*(0x)?0{4,}:?\s/;
const DUMP_LINE = /^\s*(?:0x)?([\da-f]+)(:?)(?:\s+(.*))?$/i;
/** xxd, od and Wireshark count in one of these. */
const OFFSET_RADIXES = [16, 8, 10];
const COMMENT = /#|\/\//;
/** What stands between the bytes of a list in C, Python or a log. */
const SEPARATORS = /(?:[\s,;:.{}[\]()"'-]|(?=\\x))+/;
const QUOTED_LENGTH = 20;

/** The bytes in hex as people paste it: plain, in groups, as an array in a program, or as a dump with offsets. */
export function parseHex(text: string, path: string): Buffer {
  const parts: string[] = [];
  let size = 0;
  let isDump: boolean | undefined;
  for (const [index, line] of text.split('\n').entries()) {
    const fail = (problem: string): never => {
      throw new FileError(path, problem, index + 1);
    };
    const code = line.split(COMMENT, 1)[0] ?? '';
    if (code.trim() === '') continue;
    // Each dump counts from zero, and a file may hold several.
    if (isDump !== false && DUMP_START.test(code)) [isDump, size] = [true, 0];
    isDump ??= false;
    const digits = hexDigits(isDump ? dumpColumns(line, size, fail) : code, fail);
    parts.push(digits);
    size += digits.length / 2;
  }
  const digits = parts.join('');
  if (digits.length % 2 !== 0)
    throw new FileError(path, `has ${digits.length} hex digits, an odd number: one is missing`);
  return Buffer.from(digits, 'hex');
}

/** A dump's line without its offset and its column of text. */
function dumpColumns(line: string, size: number, fail: (problem: string) => never): string {
  if (line.trim() === '*') fail('the dump leaves out repeated lines; make it again with -v');
  const [, offset = '', colon, columns = ''] = DUMP_LINE.exec(line) ?? fail('this line of the dump has no offset');
  if (!OFFSET_RADIXES.some((radix) => parseInt(offset, radix) === size)) {
    fail(`the offset is ${offset}, but the lines before it hold ${size} bytes`);
  }
  return columns.split(colon ? /\s\s/ : /\s{3}|[|>]/, 1)[0] ?? '';
}

function hexDigits(text: string, fail: (problem: string) => never): string {
  let digits = '';
  for (const token of text.replace(/^\s*b(?=["'])/, '').split(SEPARATORS)) {
    const bare = token.replace(/^[0\\]x/i, '');
    if (/[^\da-f]/i.test(bare)) fail(`"${token.slice(0, QUOTED_LENGTH)}" is not hex; start a comment with #`);
    digits += bare !== token && bare.length === 1 ? `0${bare}` : bare;
  }
  return digits;
}
