import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { decodeText, FileError, readText } from '../../src/files/text.js';

const folder = mkdtempSync(join(tmpdir(), 'pcegate-text-'));
afterAll(() => rmSync(folder, { recursive: true }));

const TEXT = 'name\nZürich 東京\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['a byte-order mark', Buffer.from(`\uFEFF${TEXT}`)],
  ['CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
  ['CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
  ['UTF-16LE', utf16(`\uFEFF${TEXT}`)],
  ['UTF-16BE', utf16(`\uFEFF${TEXT}`).swap16()],
  ['unmarked UTF-16LE', utf16(TEXT)],
  ['unmarked UTF-16BE', utf16(TEXT).swap16()],
])('a file saved with %s reads like a clean one', (_, bytes) => {
  expect(decodeText(bytes, 'f')).toBe(TEXT);
});

test('a code page is read when the user or the XML declaration names it, and never guessed', () => {
  const bytes = Buffer.from('a\nZ\xfcrich \x80', 'latin1');
  expect(() => decodeText(bytes, 'f', { encodingFlag: '--encoding' })).toThrow(/^f, line 2: .*not UTF-8.*--encoding/);
  expect(decodeText(bytes, 'f', { encoding: 'windows-1252' })).toBe('a\nZürich €');
  const declaration = Buffer.from('<?xml version="1.0" encoding="windows-1252"?>');
  expect(decodeText(Buffer.concat([declaration, bytes]), 'f')).toMatch(/Zürich €$/);
  expect(() => decodeText(bytes, 'f', { encoding: 'ansi' })).toThrow('unknown encoding "ansi"');
});

test('a file that is not text is refused with the cause', () => {
  expect(() => decodeText(gzipSync(TEXT), 'f')).toThrow('gzip');
  expect(() => decodeText(Buffer.from('abcdefgh\0'), 'f')).toThrow('not a text file');
  expect(() => decodeText(utf16(`\uFEFF${TEXT}`).subarray(0, -1), 'f')).toThrow('not valid utf-16le');
});

test('a missing file, a folder and a file past the limit are each named', async () => {
  const path = join(folder, 'file');
  await expect(readText(path)).rejects.toThrow(`${path}: no such file`);
  await expect(readText(folder)).rejects.toThrow('is a folder');
  writeFileSync(path, '12345');
  expect(await readText(path, { maxBytes: 5 })).toBe('12345');
  await expect(readText(path, { maxBytes: 4 })).rejects.toThrow('larger than the limit of 4 bytes');
});

test('a message is one line without control characters', () => {
  expect(new FileError('-', 'bad "a\n\x1b[2J"', 3).message).toBe('standard input, line 3: bad "a  [2J"');
});
