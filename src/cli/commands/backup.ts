import type { Command } from 'commander';
import { examples } from '../program.js';
import { type SettingFlags, addSettingFlags, configFlag } from '../settings/flags.js';
import { STORE_SETTINGS } from '../settings/table.js';

export function addBackup(program: Command): void {
  addSettingFlags(program.command('backup').addOption(configFlag()), STORE_SETTINGS)
    .description('save the store to a file, even while a controller runs')
    .argument('<file>', 'the file to write, or - for standard output')
    .addHelpText(
      'after',
      examples(
        'pcegate backup --data-dir /var/lib/pcegate today.backup',
        'pcegate backup --config /etc/pcegate/settings.yaml - | gzip > today.backup.gz',
      ),
    )
    .action(async (file: string, flags: SettingFlags) => {
      const { resolveSettings } = await import('../settings/resolve.js');
      const { saveBackup } = await import('../backup.js');
      await saveBackup(file, await resolveSettings(flags));
    });
}
