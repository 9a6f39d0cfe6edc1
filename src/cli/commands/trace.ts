import type { Command } from 'commander';
import { type ConnectionFlags, clientCommand } from '../client/flags.js';
import { UsageError } from '../errors.js';
import { examples } from '../program.js';

export function addTrace(program: Command): void {
  clientCommand(program, 'trace')
    .description("print one router's PCEP messages as they pass, or save them")
    .argument('<router>', "a node's name, or an address")
    .option('--pcap <file>', 'save a capture for Wireshark instead; - for standard output')
    .addHelpText(
      'after',
      examples(
        'pcegate trace Denver',
        'pcegate trace 192.0.2.7 --pcap session.pcap',
        'pcegate trace Denver --pcap - | tshark -r -',
      ),
    )
    .action(async (router: string, flags: ConnectionFlags & { pcap?: string }) => {
      if (flags.pcap === '-' && process.stdout.isTTY) throw new UsageError('--pcap - needs a pipe or a file as output');
      const { connect } = await import('../client/connect.js');
      const { trace } = await import('../follow/trace.js');
      await trace(await connect(flags), router, flags.pcap);
    });
}
