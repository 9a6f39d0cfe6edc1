import { pino } from 'pino';
import { expect, test } from 'vitest';
import { limitLinesPerPeer } from '../../src/cli/log-limit.js';

test("a router's flood of one line is cut short and counted, and hides no other line", () => {
  const lines = [];
  let endMinute;
  const hooks = { logMethod: limitLinesPerPeer((_, run) => (endMinute = run)) };
  const log = pino({ hooks }, { write: (line) => lines.push(JSON.parse(line)) });
  for (let n = 0; n < 250; n++) log.warn({ peer: 'A' }, 'PCEP error received');
  log.warn({ peer: 'A' }, 'session down');
  log.warn({ peer: 'B' }, 'PCEP error received');
  log.info('stopping');
  endMinute();
  log.warn({ peer: 'A' }, 'PCEP error received');
  expect(lines.slice(100)).toMatchObject([
    { msg: 'session down' },
    { peer: 'B' },
    { msg: 'stopping' },
    { msg: 'left out', about: 'A', message: 'PCEP error received', lines: 150 },
    { peer: 'A' },
  ]);
});
