import { expect, test } from 'vitest';
import { Path } from '../../src/engine/paths/path.js';
import { Scheduler } from '../../src/engine/paths/scheduler.js';
import { PCECC } from '../../src/engine/pcecc/pcecc.js';
import { VirtualClock } from '../support/virtual-clock.js';

const BURST = 3000;

/** Wakes many paths whose runs last until the test ends them. */
async function burst() {
  const clock = new VirtualClock();
  const ends = [];
  const work = { run: () => new Promise((end) => ends.push(end)), holdExpiry: () => Infinity, done() {} };
  const scheduler = new Scheduler({ clock, random: () => 0 }, work);
  for (let i = 0; i < BURST; i++) scheduler.wake(new Path(PCECC, `lsp-${i}`));
  await clock.advance(0);
  return { clock, ends };
}

test('a burst runs 2,048 paths at once, and the next as soon as earlier ones end', async () => {
  const { clock, ends } = await burst();
  expect(ends).toHaveLength(2048);
  for (const end of ends) end();
  await clock.advance(1);
  expect(ends).toHaveLength(BURST);
});

test('runs that never end do not hold up the rest', async () => {
  const { clock, ends } = await burst();
  await clock.advance(1000);
  expect(ends).toHaveLength(BURST);
});
