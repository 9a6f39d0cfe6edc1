import type { Command } from 'commander';
import { readText } from '../../files/text.js';
import type { ImportOptions } from '../../files/topology/import.js';
import { examples } from '../program.js';
import { printable } from '../terminal.js';

export function addImport(program: Command): void {
  program
    .command('import')
    .description('convert a topology file to pcegate-topology JSON, on standard output')
    .argument('<file>', 'GraphML, GML, node-link JSON, a CSV list of links, or RFC 8345 JSON; - for standard input')
    .option('--lab', 'make up the addresses, labels and SIDs that simulated routers need')
    .option('--directed', 'take each edge or row as one direction of a link')
    .option('--network <id>', 'the network to take from an RFC 8345 file that has several')
    .option('--encoding <name>', 'the code page of a file that is not Unicode, such as windows-1252')
    .addHelpText(
      'after',
      examples('pcegate import network.graphml --lab > lab.json', 'pcegate import links.csv > topology.json'),
    )
    .action(async (file: string, options: ImportOptions & { encoding?: string }) => {
      const { importTopology } = await import('../../files/topology/import.js');
      const text = await readText(file, { encoding: options.encoding, encodingFlag: '--encoding' });
      const { json, notes } = importTopology(text, file, options);
      for (const note of notes) process.stderr.write(`pcegate: ${printable(note)}\n`);
      process.stdout.write(json);
    });
}
