import { SECOND } from '../../base/time.js';
import { type IpAddress, familyOf, parseAddress } from '../../net/address.js';
import type { Endpoint } from '../../net/endpoint.js';
import type { LinuxSettings } from '../../pcc/linux/settings.js';
import { DEFAULT_POLICY, type PccPolicy, type PccSettings } from '../../pcc/settings.js';
import { BASE_CAPABILITIES, type Capabilities } from '../../session/capabilities.js';
import { type Timers, MAX_TIMER_SECONDS, usualDeadTimer } from '../../session/settings.js';
import { FILE, FOLDER, HOST, count } from '../settings/kinds.js';
import { Section } from '../settings/section.js';
import { SETTINGS } from '../settings/table.js';
import { NATIVE_IP_KEYS, PCECC_KEYS, frrSettings, ovsSettings } from './forwarding-settings.js';
import { ADDRESS, CONTROLLER, LABEL_RANGE, TIMEOUT } from './kinds.js';

const PCEPS_FILES = ['pceps-certificate', 'pceps-key', 'pceps-ca'] as const;
const KEYS = [
  ...['router-id', 'pce', 'pcep-address', 'state-dir', 'log-level', 'check-interval', 'pcecc', 'native-ip'],
  ...['keepalive', 'dead-timer', 'redelegation-timeout', 'state-timeout', ...PCEPS_FILES, 'pceps-identity'],
] as const;

const DEFAULT_STATE_DIR = '/var/lib/pcegate-agent';
const CHECK_SECONDS = { default: 2, max: 3600 };

const STATEFUL_ONLY: Capabilities = {
  ...BASE_CAPABILITIES,
  rsvpTe: false,
  stateful: true,
  update: true,
  instantiation: true,
  dbVersion: true,
  incrementalSync: true,
  triggeredResync: true,
};

type File = Section<(typeof KEYS)[number]>;

export interface AgentSettings {
  readonly controllers: readonly Endpoint[];
  readonly pcepAddress: IpAddress;
  /** The paths of PEM files. */
  readonly pceps: { readonly cert?: string; readonly key?: string; readonly ca?: string };
  readonly stateDir: string;
  readonly logLevel?: string;
  readonly pcc: PccSettings;
  readonly linux: LinuxSettings;
}

export async function readAgentSettings(path: string): Promise<AgentSettings> {
  const file: File = await Section.read(path, KEYS);
  const routerId = file.required('router-id', ADDRESS);
  const pcepAddress = file.optional('pcep-address', ADDRESS) ?? routerId;
  const controllers = controllersOf(file, pcepAddress);
  const [cert, key, ca] = PCEPS_FILES.map((name) => file.optional(name, FILE));
  const pcecc = file.section('pcecc', PCECC_KEYS);
  const nativeIp = file.section('native-ip', NATIVE_IP_KEYS);
  if (!pcecc && !nativeIp) throw file.fault('there is nothing to forward with; add pcecc, native-ip or both');
  const [ovs, frr] = [pcecc && ovsSettings(pcecc), nativeIp && frrSettings(nativeIp)];
  const checkSeconds = file.optional('check-interval', count(1, CHECK_SECONDS.max)) ?? CHECK_SECONDS.default;
  return {
    controllers,
    pcepAddress,
    pceps: { cert, key, ca },
    stateDir: file.optional('state-dir', FOLDER) ?? DEFAULT_STATE_DIR,
    logLevel: file.optional('log-level', SETTINGS.logLevel.kind),
    pcc: {
      ...DEFAULT_POLICY,
      ...timeoutsOf(file),
      routerId,
      capabilities: { ...STATEFUL_ONLY, pcecc: Boolean(ovs), nativeIp: Boolean(frr) },
      timers: timersOf(file),
      tls: tlsOf(file, controllers),
      labelRange: pcecc?.optional('label-range', LABEL_RANGE),
      localLabels: pcecc?.optional('local-labels', LABEL_RANGE) ?? DEFAULT_POLICY.localLabels,
      reflectors: frr?.reflectors,
    },
    linux: { ovs, frr, checkInterval: checkSeconds * SECOND },
  };
}

function controllersOf(file: File, from: IpAddress): Endpoint[] {
  const controllers = file.list('pce', CONTROLLER);
  if (controllers.length === 0) throw file.fault(`pce is missing; give each controller as ${CONTROLLER.expected}`);
  const foreign = controllers.find(({ host }) => parseAddress(host) && familyOf(host) !== familyOf(from));
  if (!foreign) return controllers;
  throw file.fault(`pce ${foreign.host} cannot be reached from ${from}; give a pcep-address of its family`, 'pce');
}

function timersOf(file: File): Timers {
  const keepalive = file.optional('keepalive', count(0, MAX_TIMER_SECONDS)) ?? DEFAULT_POLICY.timers.keepalive;
  const deadTimer = file.optional('dead-timer', count(0, MAX_TIMER_SECONDS)) ?? usualDeadTimer(keepalive);
  if (deadTimer === 0 || (keepalive > 0 && deadTimer > keepalive)) return { keepalive, deadTimer };
  throw file.fault(`dead-timer must be longer than keepalive (${keepalive}), and 0 if that is 0`, 'dead-timer');
}

function timeoutsOf(file: File): Pick<PccPolicy, 'redelegationTimeout' | 'stateTimeout'> {
  const redelegationTimeout = file.optional('redelegation-timeout', TIMEOUT) ?? DEFAULT_POLICY.redelegationTimeout;
  const stateTimeout = file.optional('state-timeout', TIMEOUT) ?? DEFAULT_POLICY.stateTimeout;
  if (stateTimeout >= redelegationTimeout) return { redelegationTimeout, stateTimeout };
  const blamed = file.has('state-timeout') ? 'state-timeout' : 'redelegation-timeout';
  throw file.fault('state-timeout must be at least as long as redelegation-timeout', blamed);
}

/** The authority may have signed other routers' certificates too, so a controller's must always hold a known name. */
function tlsOf(file: File, controllers: readonly Endpoint[]): PccPolicy['tls'] {
  const given = [...PCEPS_FILES, 'pceps-identity' as const].find((name) => file.has(name));
  if (!given) return undefined;
  const missing = PCEPS_FILES.find((name) => !file.has(name));
  if (missing) throw file.fault(`${given} also needs the setting ${missing}`, given);
  const identities = file.list('pceps-identity', HOST);
  return { policy: 'required', identities: identities.length > 0 ? identities : controllers.map(({ host }) => host) };
}
