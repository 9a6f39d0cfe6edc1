// Compiles src/ into dist/, and leaves there exactly what the sources give.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync, readdirSync, rmSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const PROJECTS = ['.', 'src/north/web/browser'];
const EXECUTABLE = 0o755;

const under = (folder) => (existsSync(folder) ? readdirSync(folder, { recursive: true }) : []);
const isBuildInfo = (path) => path.endsWith('.tsbuildinfo');

/** tsc never deletes the output of a source that was moved or deleted. */
function removeStale() {
  for (const path of under('dist').filter((path) => !isBuildInfo(path))) {
    const source = join('src', path.replace(/\.(js|d\.ts)$/, '.ts'));
    if (!existsSync(source)) rmSync(join('dist', path), { recursive: true, force: true });
  }
}

/** Nor does it write again an output that has gone while its source has not changed. */
function forgetIfIncomplete() {
  const builds = under('dist')
    .filter(isBuildInfo)
    .map((path) => join('dist', path));
  const built = Math.min(...builds.map((path) => statSync(path).mtimeMs));
  const isLost = (path) =>
    /(?<!\.d)\.ts$/.test(path) &&
    !existsSync(join('dist', path.replace(/ts$/, 'js'))) &&
    statSync(join('src', path)).mtimeMs < built;
  if (under('src').some(isLost)) for (const path of builds) rmSync(path);
}

removeStale();
forgetIfIncomplete();
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
for (const project of PROJECTS) {
  const { status } = spawnSync(process.execPath, [tsc, '-p', project], { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}
chmodSync(JSON.parse(readFileSync('package.json', 'utf8')).bin.pcegate, EXECUTABLE);
