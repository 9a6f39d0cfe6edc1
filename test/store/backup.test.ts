import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { readBackup } from '../../src/store/backup.js';

const BODY = '{"pcegate-backup":1,"format":1,"created":"2030-01-01T00:00:00.000Z"}\n["a","1"]\n["b","ü"]\n';
const BACKUP = `${BODY}{"sha256":"${createHash('sha256').update(BODY).digest('hex')}"}\n`;
const read = (text) => readBackup('file', Buffer.from(text));

test('a backup of version 1 is read, also after a trip through Windows', () => {
  const expected = { format: 1, records: new Map(Object.entries({ a: '1', b: 'ü' })) };
  expect(read(BACKUP)).toEqual(expected);
  expect(read(`\ufeff${BACKUP.replaceAll('\n', '\r\n')}\r\n`)).toEqual(expected);
});

test.each([
  ['', 'is empty'],
  ['{"topology":{}}', 'is not a pcegate backup'],
  [BODY, 'its end is missing'],
  [BODY.slice(0, -3), 'line 3 is not a record'],
  [BACKUP.replace('"1"', '"2"'), 'does not match its checksum'],
  [BACKUP + BACKUP, 'line 5 comes after its end'],
  [BACKUP.replace('"format":1', '"format":2'), 'has format 2'],
  ['{"pcegate-backup":2,"other":1}', 'needs a newer pcegate'],
])('a bad backup is refused (%#)', (text, message) => expect(() => read(text)).toThrow(message));
