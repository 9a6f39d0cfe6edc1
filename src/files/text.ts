import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { TextDecoder } from 'node:util';

/** A fault in a user's file. The message is one line that names the file, the place and the cause. */
export class FileError extends Error {
  override readonly name = 'FileError';

  constructor(path: string, problem: string, line?: number) {
    const place = (path === STANDARD_INPUT ? 'standard input' : path) + (line === undefined ? '' : `, line ${line}`);
    // The problem often quotes the file, whose control characters must not reach a terminal.
    super(`${place}: ${problem}`.replace(/\p{Cc}/gu, ' '));
  }
}

interface TextOptions {
  /** Default 64 MiB. */
  readonly maxBytes?: number;
  /** The code page of a file that is not Unicode, such as `windows-1252`. */
  readonly encoding?: string;
  /** The flag with which the user can give `encoding`, for the message that asks for it. */
  readonly encodingFlag?: string;
}

const STANDARD_INPUT = '-';
const MEBIBYTE = 2 ** 20;
/** The same as the largest northbound request, which is where most files end up. */
const MAX_BYTES = 64 * MEBIBYTE;
/** Enough of a file's start to recognise its encoding. */
const SAMPLE_BYTES = 1024;

const SYSTEM_ERRORS: Partial<Record<string, string>> = {
  ENOENT: 'no such file',
  ENOTDIR: 'no such file',
  EISDIR: 'is a folder, not a file',
  EACCES: 'permission denied',
};

/** How a file starts, in hex, and the encoding that this marks. */
const BYTE_ORDER_MARKS = { efbbbf: 'utf-8', fffe: 'utf-16le', feff: 'utf-16be' };

/** How a file starts, in hex, and why it cannot be read. */
const UNREADABLE = {
  fffe0000: 'is UTF-32; save it as UTF-8',
  '0000feff': 'is UTF-32; save it as UTF-8',
  '1f8b': 'is compressed with gzip; unpack it first',
  '504b0304': 'is a zip archive or a workbook; unpack it, or save it as text',
  d0cf11e0: 'is an Office document; save it as text',
};

/** The text of a file, or of standard input for `-`, without a byte-order mark and with `\n` line ends. */
export async function readText(path: string, options: TextOptions = {}): Promise<string> {
  return decodeText(await readBytes(path, options.maxBytes), path, options);
}

/** The bytes of a file, or of standard input for `-`. Reading stops as soon as the limit is passed. */
export async function readBytes(path: string, maxBytes = MAX_BYTES): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of (path === STANDARD_INPUT
      ? process.stdin
      : createReadStream(path)) as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > maxBytes) break;
      chunks.push(chunk);
    }
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new FileError(path, SYSTEM_ERRORS[code] ?? message);
  }
  if (size <= maxBytes) return Buffer.concat(chunks);
  const limit = maxBytes % MEBIBYTE === 0 ? `${maxBytes / MEBIBYTE} MiB` : `${maxBytes} bytes`;
  throw new FileError(path, `is larger than the limit of ${limit}`);
}

/** What `readText` does, for bytes that are already in memory. A code page is never guessed. */
export function decodeText(bytes: Buffer, path: string, options: TextOptions = {}): string {
  const unreadable = bySignature(bytes, UNREADABLE);
  if (unreadable) throw new FileError(path, unreadable);
  const encoding =
    bySignature(bytes, BYTE_ORDER_MARKS) ?? unmarkedUtf16(bytes) ?? options.encoding ?? xmlEncoding(bytes) ?? 'utf-8';
  const decoder = decoderFor(encoding, path);
  if (decoder.encoding === 'utf-8' && !isUtf8(bytes)) throw notUtf8(bytes, path, options);
  let text: string;
  try {
    // Without `stream`, some releases of Node take a short cut that reads windows-1252 as Latin-1.
    text = decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    throw new FileError(path, `is not valid ${encoding}; save it as UTF-8`);
  }
  if (text.includes('\0')) throw new FileError(path, 'is not a text file: it holds zero bytes');
  return text.replace(/^\uFEFF+/, '').replace(/\r\n?/g, '\n');
}

/** The line, counted from 1, that holds an offset. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

function bySignature(bytes: Buffer, table: Record<string, string>): string | undefined {
  const start = bytes.toString('hex', 0, SAMPLE_BYTES);
  return Object.entries(table).find(([signature]) => start.startsWith(signature))?.[1];
}

/** Our formats are mostly ASCII, which in UTF-16 leaves every other byte zero. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const mostlyZero = (parity: number): boolean =>
    sample.filter((byte, at) => byte === 0 && at % 2 === parity).length > sample.length / 4;
  if (mostlyZero(1)) return 'utf-16le';
  return mostlyZero(0) ? 'utf-16be' : undefined;
}

/** Editors convert a file without changing its declaration, so one that reads as UTF-8 is taken as that. */
function xmlEncoding(bytes: Buffer): string | undefined {
  if (isUtf8(bytes)) return undefined;
  return /^<\?xml[^>]*\sencoding\s*=\s*["'](?!utf)([\w.:-]+)/i.exec(bytes.toString('latin1', 0, SAMPLE_BYTES))?.[1];
}

function decoderFor(encoding: string, path: string): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new FileError(path, `unknown encoding "${encoding}"; use a name such as windows-1252 or shift_jis`);
  }
}

function notUtf8(bytes: Buffer, path: string, { encodingFlag }: TextOptions): FileError {
  const text = bytes.toString();
  const other = encodingFlag ? `, or name the code page, as in ${encodingFlag} windows-1252` : '';
  const problem = `the text is not UTF-8, and its encoding is not declared; save it as UTF-8${other}`;
  return new FileError(path, problem, lineAt(text, text.indexOf('\uFFFD')));
}
