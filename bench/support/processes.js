import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { defer, eventually } from './cleanup.js';

const KIB_PER_MIB = 1024;
const NANOSECONDS_PER_MS = 1e6;
const SAMPLE_MS = 200;

/** Ends the child at clean-up. The result ends it earlier. */
export function own(child, signal = 'SIGKILL') {
  const exited = once(child, 'exit');
  const stop = (how = signal) => (child.kill(how), exited);
  defer(stop);
  return stop;
}

/** Of a process and its children. Pages that they share count once for each. */
export function residentMiB(pid) {
  const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean);
  const [, kib] = /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'));
  return children.reduce((sum, child) => sum + residentMiB(child), kib / KIB_PER_MIB);
}

/** The processor time that the main thread of a process has used. */
export function mainThreadMs(pid) {
  return parseInt(readFileSync(`/proc/${pid}/task/${pid}/schedstat`, 'utf8')) / NANOSECONDS_PER_MS;
}

/** Runs a module of bench/peers/ in a process of its own. `call` runs one of its exports there, one at a time. */
export function startPeer(name) {
  const child = fork(new URL('peer-main.js', import.meta.url), [name], { serialization: 'advanced' });
  own(child);
  return {
    pid: child.pid,
    async call(method, ...args) {
      child.send({ method, args });
      const [{ result, error }] = await eventually(`${method} in ${name}`, once(child, 'message'));
      if (error) throw error;
      return result;
    },
  };
}

/** Samples `residentMiB` until clean-up. The result gives the highest so far. */
export function watchMemory(pid) {
  let peak = 0;
  const sample = () => (peak = Math.max(peak, residentMiB(pid)));
  const timer = setInterval(sample, SAMPLE_MS);
  defer(() => clearInterval(timer));
  return sample;
}
