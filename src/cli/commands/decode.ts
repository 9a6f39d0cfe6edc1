import type { Command } from 'commander';
import { examples } from '../program.js';

export function addDecode(program: Command): void {
  program
    .command('decode')
    .description('print PCEP messages readably')
    .argument('<file>', 'raw bytes, hex, or a pcap or pcapng capture; - for standard input')
    .option('--json', 'print a JSON array, with one message on each line')
    .addHelpText(
      'after',
      examples(
        'pcegate decode session.pcap',
        'echo 20 02 00 04 | pcegate decode -',
        'pcegate decode --json report.bin',
      ),
    )
    .action(async (path: string, { json = false }: { json?: boolean }) => {
      const { printMessages } = await import('../decode/print.js');
      await printMessages(path, json);
    });
}
