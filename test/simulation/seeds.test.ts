import { test } from 'vitest';
import { simulate } from './simulate.js';

/** `npm test` runs a few. PCEGATE_SEEDS gives another range: CI runs 1-200. */
const [first, last] = (process.env.PCEGATE_SEEDS ?? '1-4').split('-').map(Number);

test.each(Array.from({ length: last - first + 1 }, (_, i) => first + i))(
  'the network converges with seed %i',
  simulate,
);
