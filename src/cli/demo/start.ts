import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Logger } from 'pino';
import { type Endpoint, formatEndpoint } from '../../net/endpoint.js';
import type { Lab } from '../../pcc/lab/lab.js';
import { checkAddresses, startTcpLab } from '../../pcc/lab/tcp-lab.js';
import { editsFor } from '../client/edits.js';
import { type PathRef, labelOf, pathsIn } from '../client/path-lists.js';
import { Restconf } from '../client/restconf.js';
import { waitUntilUp } from '../client/wait.js';
import { startController } from '../controller/start.js';
import { readDataFile } from '../data-file.js';
import { EXIT } from '../errors.js';
import { readLabFile } from '../lab-file.js';
import { createLogger } from '../logger.js';
import type { SettingFlags } from '../settings/flags.js';
import type { Service } from '../signals.js';
import { print } from '../view/output.js';
import { invitation } from './invitation.js';
import { demoSettings, reachable } from './settings.js';
import { tour } from './tour.js';

const example = (name: string): string => fileURLToPath(new URL(`../../../examples/${name}`, import.meta.url));
const TOPOLOGY_FILE = example('abilene.json');
const PATHS_FILE = example('abilene-paths.yaml');
const WAIT_SECONDS = 60;

/** Resolves once the example paths are up and have been shown. */
export async function startDemo(flags: SettingFlags, defaults: SettingFlags): Promise<Service> {
  const { settings, notes } = await demoSettings(flags, defaults);
  const { topology, reflectors } = await readLabFile(TOPOLOGY_FILE);
  await checkAddresses(topology);
  print([...notes, `Starting a controller and the ${topology.nodes.length} routers of the Abilene backbone.`]);

  const log = createLogger();
  const quiet = log.child({}, { level: 'warn' });
  const controller = await startController({ ...settings, dataDir: temporaryFolder(), load: TOPOLOGY_FILE }, quiet);
  let lab: Lab | undefined;
  const stop = async (): Promise<void> => {
    // Sessions that end on purpose are no news.
    quiet.level = 'silent';
    await Promise.all([controller.stop(), lab?.close()]);
  };
  try {
    const routerLog = log.child({}, { level: 'error' });
    lab = await startTcpLab(topology, { controllers: [reachable(controller.pcep)], log: routerLog, reflectors });
    const [restconf, grpc] = [
      formatEndpoint(reachable(controller.restconf)),
      formatEndpoint(reachable(controller.grpc)),
    ];
    const client = new Restconf([new URL(`http://${restconf}`)]);
    print([...(await tour(client, lab, await writeExamples(client))), ...invitation({ restconf, grpc })]);
    if (!process.stdout.isTTY) logReady(log, controller);
    return { ended: controller.ended, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

/** It is removed however the process ends, short of SIGKILL. */
function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'pcegate-demo-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  process.on('SIGHUP', () => process.exit(EXIT.done));
  return folder;
}

async function writeExamples(client: Restconf): Promise<PathRef[]> {
  const { data } = await readDataFile(PATHS_FILE, client.schema);
  await client.patch(editsFor(client.schema, data, 'replace'));
  const refs = pathsIn(client.schema, data);
  const outcomes = await waitUntilUp(client, refs, { seconds: WAIT_SECONDS });
  const stuck = outcomes.find(({ result }) => result !== 'done');
  if (stuck) throw new Error(`the example path ${labelOf(stuck.ref)} did not come up: ${stuck.reason}`);
  return refs;
}

function logReady(log: Logger, { pcep, grpc, restconf }: Record<'pcep' | 'grpc' | 'restconf', Endpoint>): void {
  const addresses = { pcep: formatEndpoint(pcep), grpc: formatEndpoint(grpc), restconf: formatEndpoint(restconf) };
  log.info({ ...addresses, tls: false, role: 'leader' }, 'ready');
}
