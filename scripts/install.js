// Installs the dependencies unless they are already those of package-lock.json, so a fresh clone needs only Node.
import { spawnSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

// Inside `npm install`, the lock file may have just been rewritten, and what is installed must stay.
const isCurrent =
  existsSync('node_modules/typescript') &&
  (process.argv.includes('--if-missing') ||
    modified('node_modules/.package-lock.json') >= modified('package-lock.json'));

if (!isCurrent) {
  // No dependency needs its install script, and ours would build twice. The last two undo flags of an outer npm.
  const command = 'npm ci --include=dev --no-audit --ignore-scripts --no-global --no-dry-run';
  // Standard output belongs to the outer command, as in `npm pack --json`.
  process.exitCode = spawnSync(command, { stdio: ['ignore', process.stderr, 'inherit'], shell: true }).status ?? 1;
}
