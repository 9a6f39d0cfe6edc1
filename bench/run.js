// Runs the rows of docs/performance.md: `npm run bench -- --help`.
import { availableParallelism, cpus, loadavg, totalmem } from 'node:os';
import { Command } from 'commander';
import { withCleanup } from './support/cleanup.js';
import { printLine } from './support/figures.js';

const ROWS = [
  'codec',
  'routing',
  'sync',
  'hold',
  'big-read',
  'bring-up',
  'link-failure',
  'one-lsp',
  'on-change',
  'delay',
  'restart',
];
/** These take so long that they run only when they are named. */
const LONG_ROWS = ['churn'];

const command = new Command('npm run bench --')
  .argument('[rows...]', `of ${ROWS.join(', ')} (the default), and ${LONG_ROWS.join(', ')}`)
  .option('--scale <factor>', 'multiplies each workload; try 0.05 for a quick look', Number, 1)
  .option('--runs <count>', 'how many runs each median is taken from', Number, 3)
  .option('--profile <folder>', 'where each controller leaves a CPU profile')
  .parse();
const { scale, runs, profile } = command.opts();
const unknown = command.args.find((name) => ![...ROWS, ...LONG_ROWS].includes(name));
if (unknown) command.error(`no row "${unknown}"; --help lists them`);
if (!(scale > 0 && scale <= 1)) command.error('--scale must be above 0, and at most 1');
if (!(Number.isInteger(runs) && runs > 0)) command.error('--runs must be a whole number above 0');
if (process.platform !== 'linux') command.error('the benchmarks need Linux, for /proc and all of 127.0.0.0/8');
if (profile) process.env.BENCH_PROFILE = profile;

const memory = Math.round(totalmem() / 2 ** 30);
console.log(`${availableParallelism()} × ${cpus()[0].model}, ${memory} GiB, Node ${process.version}`);
console.log(`scale ${scale}, medians of ${runs}${scale < 1 ? '; the targets are meant for scale 1' : ''}`);

for (const name of command.args.length > 0 ? command.args : ROWS) {
  console.log(`\n${name} (load average ${loadavg()[0].toFixed(1)})`);
  try {
    const { default: row } = await import(`./rows/${name}.js`);
    const scaled = (count) => Math.max(1, Math.round(count * scale));
    for (const line of await withCleanup(() => row({ scaled, runs }))) printLine(line);
  } catch (error) {
    console.error(error);
    process.exitCode = 1;
  }
}
