import type { Run } from '../run.js';
import type { OvsSettings } from '../settings.js';
import { type CookieRange, cookieMatch } from './cookie.js';
import type { Flow } from './flows.js';

/** The first with bundles, which make several changes as one. */
const PROTOCOL = ['-O', 'OpenFlow14'];
const PORT = /^ (\d+|LOCAL)\((.+)\): addr:(\S+)\n +config: +(.*)\n +state: +(.*)/gm;

export interface Ports {
  /** Of the bridge's own interface, through which the kernel sends and receives. */
  readonly localMac: string;
  readonly byName: ReadonlyMap<string, { readonly number: number; readonly mac: string; readonly up: boolean }>;
}

/** One bridge of Open vSwitch, through its command-line programs. */
export class Bridge {
  constructor(
    private readonly run: Run,
    private readonly settings: OvsSettings,
  ) {}

  async ports(): Promise<Ports> {
    const rows = [...(await this.#ofctl('dump-ports-desc')).matchAll(PORT)];
    const [, , , localMac] = rows.find(([, number]) => number === 'LOCAL') ?? [];
    if (localMac === undefined) throw new Error(`bridge ${this.settings.bridge} has no interface of its own`);
    const others = rows
      .filter(([, number]) => number !== 'LOCAL')
      .map(([, number, name = '', mac = '', config, state]) => {
        return [name, { number: Number(number), mac, up: !`${config} ${state}`.includes('_DOWN') }] as const;
      });
    return { localMac, byName: new Map(others) };
  }

  /** Makes these the only flows in the range, all at one instant, and reads them back. Returns whether any changed. */
  async setFlows(range: CookieRange, flows: readonly Flow[]): Promise<boolean> {
    const changes = await this.#changes(range, flows);
    if (changes.length === 0) return false;
    await this.#ofctl('add-flows', ['--bundle', '-'], changes.join(''));
    const [left] = await this.#changes(range, flows);
    if (left) throw new Error(`Open vSwitch accepted "${left.trim()}", but did not do it`);
    return true;
  }

  /** Packets follow cached copies of the former flows until the datapath has been brought up to date. */
  async flushed(): Promise<void> {
    await this.run('ovs-appctl', ['revalidator/wait'], { variables: this.#variables() });
  }

  async #changes(range: CookieRange, flows: readonly Flow[]): Promise<string[]> {
    const dump = await this.#ofctl('dump-flows', [cookieMatch(range)]);
    const held = new Set(dump.match(/(?<=^ cookie=)0x[\da-f]+/gm));
    const wanted = new Set(flows.map(({ cookie }) => cookie));
    return [
      ...[...held].filter((cookie) => !wanted.has(cookie)).map((cookie) => `delete cookie=${cookie}/-1\n`),
      ...flows.filter(({ cookie }) => !held.has(cookie)).map(({ cookie, text }) => `add cookie=${cookie},${text}\n`),
    ];
  }

  #ofctl(command: string, args: readonly string[] = [], input?: string): Promise<string> {
    const options = { input, variables: this.#variables() };
    return this.run('ovs-ofctl', [...PROTOCOL, command, this.settings.bridge, ...args], options);
  }

  #variables(): Record<string, string> | undefined {
    const { runDir } = this.settings;
    return runDir === undefined ? undefined : { OVS_RUNDIR: runDir };
  }
}
