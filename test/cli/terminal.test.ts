import { expect, test } from 'vitest';
import { readableLine } from '../../src/cli/logger.js';
import { printable } from '../../src/cli/terminal.js';

test('escapes what a terminal would obey, and keeps letters of any script', () => {
  expect(printable('Zürich 東京\x1b[2J\n\x9b\u202e')).toBe('Zürich 東京\\u001b[2J\\n\\u009b\\u202e');
});

test('a log line reads as text, on one line whatever a name holds', () => {
  const line = { level: 'info', time: '2030-01-01T12:00:00.000Z', msg: 'up\r', name: 'a b', peer: '\x1b[0m', n: 2 };
  expect(readableLine(JSON.stringify(line))).toBe('12:00:00.000 info  up\\u000d name="a b" peer=\\u001b[0m n=2\n');
});
