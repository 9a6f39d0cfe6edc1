import type { Command } from 'commander';
import { examples } from '../program.js';
import { type SettingFlags, addSettingFlags, configFlag } from '../settings/flags.js';
import { STORE_SETTINGS } from '../settings/table.js';

export function addRestore(program: Command): void {
  addSettingFlags(program.command('restore').addOption(configFlag()), STORE_SETTINGS)
    .description('fill a store from a backup, while no controller uses it')
    .argument('<file>', 'the backup, or - for standard input')
    .option('--force', 'replace what the store holds')
    .addHelpText(
      'after',
      examples(
        'pcegate restore --data-dir /var/lib/pcegate today.backup',
        'pcegate backup --data-dir /var/lib/pcegate - | pcegate restore --etcd http://127.0.0.1:2379 -',
      ),
    )
    .action(async (file: string, flags: SettingFlags & { force?: boolean }) => {
      const { resolveSettings } = await import('../settings/resolve.js');
      const { restoreBackup } = await import('../backup.js');
      await restoreBackup(file, await resolveSettings(flags), flags.force ?? false);
    });
}
