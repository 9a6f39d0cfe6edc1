import { labelOf } from '../client/path-lists.js';
import type { Outcome, WaitOptions } from '../client/wait.js';
import { printable } from '../terminal.js';
import { print } from '../view/output.js';
import { MAX_LISTED } from './changes.js';

/** Of many paths, the count is printed at most this often. */
const COUNT_EVERY_MS = 1000;

/** Prints how a wait goes, and throws the first reason unless every path has become `goal`. */
export async function follow(
  goal: 'up' | 'removed',
  seconds: number,
  wait: (options: WaitOptions) => Promise<Outcome[]>,
): Promise<void> {
  const lineOf = ({ ref, result, reason }: Outcome): string =>
    `${labelOf(ref)}${result === 'done' ? ` is ${goal}` : result === 'failed' ? ` failed: ${reason}` : `: ${reason}`}`;
  const countOf = (outcomes: readonly Outcome[]): string =>
    `${outcomes.filter(({ result }) => result === 'done').length} of ${outcomes.length} paths are ${goal}`;

  let told = new Set<string>();
  let countedAt = -Infinity;
  const tell = (lines: readonly string[]): void => {
    print(lines.filter((line) => !told.has(line)).map(printable));
    told = new Set(lines);
  };
  const onProgress = (outcomes: readonly Outcome[]): void => {
    if (outcomes.length <= MAX_LISTED) return tell(outcomes.map(lineOf));
    if (performance.now() - countedAt < COUNT_EVERY_MS) return;
    countedAt = performance.now();
    tell([countOf(outcomes)]);
  };

  const outcomes = await wait({ seconds, onProgress });
  const left = outcomes.filter(({ result }) => result !== 'done');
  if (outcomes.length > MAX_LISTED) tell([countOf(outcomes), ...left.slice(0, MAX_LISTED).map(lineOf)]);
  const worst = left.find(({ result }) => result === 'failed') ?? left[0];
  if (!worst) return;
  const cause =
    worst.result === 'failed'
      ? lineOf(worst)
      : `${labelOf(worst.ref)} is not ${goal} after ${seconds} s: ${worst.reason}`;
  throw new Error(left.length > 1 ? `${cause} (${countOf(outcomes)})` : cause);
}
