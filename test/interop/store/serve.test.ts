import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { serve, writeUntilRefused } from '../../support/served.js';
import { smallDisk } from './small-disk.js';

test('a controller on a full disk refuses writes, keeps serving, and writes again with room', async () => {
  const disk = smallDisk();
  const controller = await serve(['--data-dir', disk]);
  await controller.putNode('192.0.2.1');
  expect(() => writeFileSync(join(disk, 'filler'), Buffer.alloc(3_000_000))).toThrow('ENOSPC');
  const acknowledged = await writeUntilRefused(controller, () => {});
  expect((await controller.nodeNames()).sort()).toEqual(['192.0.2.1', ...acknowledged].sort());

  rmSync(join(disk, 'filler'));
  expect((await controller.putNode('192.0.2.2')).status).toBe(201);
  const { code, stdout, stderr } = await controller.cli.stop();
  expect([code, stdout, stderr]).toEqual([0, expect.stringContaining('is full'), expect.not.stringContaining(' at ')]);
});
