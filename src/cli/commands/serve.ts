import type { Command } from 'commander';
import { examples } from '../program.js';
import { type SettingFlags, addSettingFlags, configFlag } from '../settings/flags.js';

export function addServe(program: Command): void {
  addSettingFlags(program.command('serve').addOption(configFlag()))
    .description('run the controller')
    .addHelpText(
      'after',
      `\nEach flag is also a variable (PCEGATE_DATA_DIR) and a key in the settings file (data-dir).\n${examples(
        'pcegate serve --data-dir ./data --load network.yaml',
        'pcegate serve --etcd http://127.0.0.1:2379',
        'pcegate serve --config /etc/pcegate/settings.yaml',
      )}`,
    )
    .action(async (flags: SettingFlags) => {
      const { misspeltVariables, resolveSettings } = await import('../settings/resolve.js');
      const settings = await resolveSettings(flags);
      const { captureConsole, createLogger } = await import('../logger.js');
      const log = createLogger(settings.logLevel);
      captureConsole(log);
      for (const warning of misspeltVariables()) log.warn(warning);
      const { startController } = await import('../controller/start.js');
      const { runUntilSignal } = await import('../signals.js');
      await runUntilSignal(startController(settings, log));
    });
}
