// Installs the dependencies unless they are already those of package-lock.json, so a fresh clone needs only Node.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (modified('node_modules/.package-lock.json') < modified('package-lock.json')) {
  const npm = spawnSync('npm ci --include=dev --no-audit', { stdio: 'inherit', shell: true });
  process.exitCode = npm.status ?? 1;
}
