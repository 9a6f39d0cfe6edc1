import type { Command } from 'commander';
import { examples } from '../program.js';
import { type SettingFlags, addSettingFlags } from '../settings/flags.js';

const DEFAULTS = { pcep: '127.0.0.1:4189' };

export function addDemo(program: Command): void {
  addSettingFlags(program.command('demo'), ['pcep', 'grpc', 'restconf', 'insecure'], DEFAULTS)
    .description('run a controller and simulated routers on loopback, with example paths')
    .addHelpText(
      'after',
      `\nA default port that is taken gives way to a free one. Nothing is kept after the demo ends.\n${examples(
        'pcegate demo',
        'pcegate demo --restconf 127.0.0.1:8181',
      )}`,
    )
    .action(async (flags: SettingFlags) => {
      const { startDemo } = await import('../demo/start.js');
      const { runUntilSignal } = await import('../signals.js');
      await runUntilSignal(startDemo(flags, DEFAULTS));
    });
}
