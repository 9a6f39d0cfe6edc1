import { spawnSync } from 'node:child_process';
import { reference } from '../../support/reference.js';

/** Runs yanglint with our modules and the IETF's on its search path, and returns its output. A warning fails too. */
export function yanglint(...args) {
  const search = ['-p', 'yang', '-p', reference('ietf-yang')];
  const options = { encoding: 'utf8', maxBuffer: Infinity };
  const { error, status, stdout, stderr } = spawnSync('yanglint', [...search, ...args], options);
  if (error ?? (status !== 0 || stderr)) throw error ?? new Error(`yanglint ${args.join(' ')}:\n${stderr}`);
  return stdout;
}
