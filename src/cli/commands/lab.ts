import { once } from 'node:events';
import { type Command, InvalidArgumentError } from 'commander';
import { SECOND } from '../../base/time.js';
import { type IpAddress, parseAddress } from '../../net/address.js';
import { type Endpoint, formatEndpoint, parseEndpoint } from '../../net/endpoint.js';
import { DEFAULT_POLICY } from '../../pcc/settings.js';
import { UsageError } from '../errors.js';
import { examples, seconds } from '../program.js';
import { interruption } from '../signals.js';

interface LabFlags {
  readonly topology: string;
  readonly pce: readonly Endpoint[];
  readonly reflector?: readonly IpAddress[];
  readonly redelegationTimeout: number;
  readonly stateTimeout: number;
}

export function addLab(program: Command): void {
  const { redelegationTimeout, stateTimeout } = DEFAULT_POLICY;
  program
    .command('lab')
    .description('run one simulated router for each node of a topology, over real TCP')
    .requiredOption('--topology <file>', 'pcegate-topology data in JSON or YAML; - for standard input')
    .requiredOption(
      '--pce <host:port,...>',
      'the controllers, which each router tries in turn',
      listOf(pce, 'HOST:PORT'),
    )
    .option(
      '--reflector <address,...>',
      'the peer addresses of BGP route reflectors',
      listOf(parseAddress, 'an address'),
    )
    .option(
      '--redelegation-timeout <seconds>',
      'how long a lost PCE keeps control',
      seconds,
      redelegationTimeout / SECOND,
    )
    .option('--state-timeout <seconds>', "how long a lost PCE's paths stay", seconds, stateTimeout / SECOND)
    .addHelpText(
      'after',
      examples(
        'pcegate import network.graphml --lab > lab.json',
        'pcegate lab --topology lab.json --pce 127.0.0.1:4189',
      ),
    )
    .action(runLab);
}

async function runLab(flags: LabFlags): Promise<void> {
  if (flags.stateTimeout < flags.redelegationTimeout) {
    throw new UsageError(
      `--state-timeout must be at least --redelegation-timeout, which is ${flags.redelegationTimeout}`,
    );
  }
  const { readLabFile } = await import('../lab-file.js');
  const { createLogger } = await import('../logger.js');
  const { startTcpLab } = await import('../../pcc/lab/tcp-lab.js');
  const { topology, reflectors } = await readLabFile(flags.topology);
  const log = createLogger();
  const lab = await startTcpLab(topology, {
    controllers: flags.pce,
    log,
    reflectors: [...reflectors, ...(flags.reflector ?? [])],
    policy: { redelegationTimeout: flags.redelegationTimeout * SECOND, stateTimeout: flags.stateTimeout * SECOND },
  });
  const stopped = once(interruption(), 'abort');
  log.info({ routers: lab.nodes.length, pce: flags.pce.map(formatEndpoint).join() }, 'ready');
  await stopped;
  await lab.close();
}

function pce(text: string): Endpoint | undefined {
  const endpoint = parseEndpoint(text);
  return endpoint?.port === 0 ? undefined : endpoint;
}

/** The flag may also be repeated. */
function listOf<T>(parse: (text: string) => T | undefined, expected: string): (text: string, before?: T[]) => T[] {
  const parseOne = (text: string): T => {
    const value = parse(text.trim());
    if (value === undefined) throw new InvalidArgumentError(`"${text}" is not ${expected}.`);
    return value;
  };
  return (text, before = []) => [...before, ...text.split(',').map(parseOne)];
}
