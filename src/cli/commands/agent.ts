import type { Command } from 'commander';
import { examples } from '../program.js';

export function addAgent(program: Command): void {
  program
    .command('agent')
    .description('run a PCC on this Linux router: labels in Open vSwitch, native IP in FRR')
    .requiredOption('--config <file>', "a YAML file of the agent's settings, such as examples/agent.yaml")
    .addHelpText('after', examples('pcegate agent --config /etc/pcegate/agent.yaml'))
    .action(async ({ config }: { config: string }) => {
      const settings = await (await import('../agent/settings.js')).readAgentSettings(config);
      const log = (await import('../logger.js')).createLogger(settings.logLevel);
      const { startAgent } = await import('../agent/start.js');
      const { runUntilSignal } = await import('../signals.js');
      await runUntilSignal(startAgent(settings, log));
    });
}
