import { withCleanup } from './cleanup.js';

export function percentile(values, rank) {
  return values.toSorted((a, b) => a - b)[Math.ceil((values.length * rank) / 100) - 1];
}

export const median = (values) => percentile(values, 50);

/** In milliseconds. */
export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/**
 * Runs each contender in turn, again and again, so that a change in the machine's load falls on all alike. A contender
 * returns its figures by name. The result has their medians, in the order of the contenders.
 */
export async function medians(runs, ...contenders) {
  const results = contenders.map(() => []);
  for (let run = 0; run < runs; run++) {
    for (const [index, contender] of contenders.entries()) results[index].push(await withCleanup(contender));
  }
  return results.map((all) =>
    Object.fromEntries(Object.keys(all[0]).map((name) => [name, median(all.map((figures) => figures[name]))])),
  );
}

export const perSecond = (count, milliseconds) => (count * 1000) / milliseconds;

export const rounded = (value) => value.toLocaleString('en', { maximumSignificantDigits: 3 });

/** A bound applies to the ratio if there is a `baseline`, and otherwise to the value. */
export function printLine({ what, unit, value, baseline, beside, atLeast, atMost }) {
  const judged = baseline === undefined ? value : value / baseline;
  let text = `  ${what}: ${rounded(value)} ${unit}`;
  if (baseline !== undefined) text += `, beside ${rounded(baseline)} for ${beside}; ratio ${rounded(judged)}`;
  if (atLeast !== undefined) text += ` (at least ${rounded(atLeast)}: ${judged >= atLeast ? 'met' : 'MISSED'})`;
  if (atMost !== undefined) text += ` (at most ${atMost.toLocaleString('en')}: ${judged <= atMost ? 'met' : 'MISSED'})`;
  console.log(text);
}
