import { readFileSync } from 'node:fs';
import { expect, vi } from 'vitest';
import { scratchFolder } from '../../support/scratch.js';
import { serve } from '../../support/served.js';

export const MEBIBYTE = 2 ** 20;

export const eventually = (check) => vi.waitFor(check, { timeout: 50_000, interval: 50 });

/** A real controller whose heap, and its worker's, may not pass this many MiB. */
export async function serveCapped(heap, args = []) {
  const env = { NODE_OPTIONS: `--max-old-space-size=${heap}` };
  const controller = await serve(['--data-dir', scratchFolder(), ...args], { env });
  return {
    ...controller,
    /** It still takes writes, and has never held more than this many MiB, buffers outside the heap included. */
    async expectUnharmed(resident) {
      expect((await controller.putNode('198.51.100.1')).ok).toBe(true);
      expect(controller.cli.logs.filter(({ level }) => level === 'error')).toEqual([]);
      expect(controller.cli.stderr).toBe('');
      const [, peak] = /VmHWM:\s*(\d+) kB/.exec(readFileSync(`/proc/${controller.cli.child.pid}/status`, 'utf8'));
      expect(peak / 1024).toBeLessThan(resident);
    },
  };
}
