import type { Command } from 'commander';
import { examples } from '../program.js';

export function addHashPassword(program: Command): void {
  program
    .command('hash-password')
    .description("make a user's password-hash for the settings file")
    .addHelpText('after', examples('pcegate hash-password', 'pcegate hash-password < password.txt'))
    .action(async () => {
      const { readPassword } = await import('../password-prompt.js');
      const { hashPassword } = await import('../../datastore/access/password.js');
      console.log(await hashPassword(await readPassword()));
    });
}
