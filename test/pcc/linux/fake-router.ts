import { pino } from 'pino';
import { LinuxDataPlane } from '../../../src/pcc/linux/linux-data-plane.js';
import { VirtualClock } from '../../support/virtual-clock.js';

const CHECK_INTERVAL = 2000;
export const OVS = {
  bridge: 'br0',
  neighbors: [
    { address: '10.0.1.2', port: 'eth1', mac: '00:00:5e:00:53:01' },
    { address: '10.0.2.2', port: 'eth2', mac: '00:00:5e:00:53:02' },
    { address: '10.0.9.2', port: 'eth9', mac: '00:00:5e:00:53:09' },
  ],
  steering: [],
};
export const FRR = { asNumber: 65001, routeDistance: 10, localPreference: 200, reflectors: new Set() };

const port = (name, mac, state = 'LIVE') => ` ${name}: addr:${mac}\n     config:     0\n     state:      ${state}\n`;

/**
 * Stands in for ip, ovs-ofctl and vtysh, answering in the forms of iproute2 6.1, Open vSwitch 3.1 and FRR 8.4. The
 * router is 192.0.2.1, and 10.0.N.0/24 is on ethN.
 */
export class FakeRouter {
  clock = new VirtualClock();
  /** Every command that changed something, in order. */
  changes = [];
  /** Every argument and input. */
  heard = [];
  events = [];
  flows = [];
  routes = [];
  neighbours = [];
  links = [];
  statics = [];
  /** The lines of bgpd's configuration: top-level ones, and those under each heading. */
  bgp = new Map([['', []]]);
  sessions = {};
  learned = {};
  downLinks = new Set();
  /** Programs and daemons that fail, and ones that accept a command and do nothing. */
  stopped = new Set();
  deaf = new Set();
  hasIpInIp = true;

  /** Starts an agent's data plane on this router. */
  async open(settings, entries = []) {
    await this.plane?.close();
    const options = { run: this.#run, clock: this.clock, log: pino({ level: 'silent' }) };
    this.plane = new LinuxDataPlane({ ...options, settings: { checkInterval: CHECK_INTERVAL, ...settings } });
    await this.#finish(this.plane.open(entries, (event) => this.events.push(event)));
    return this;
  }

  install = (...entries) => this.#finish(this.plane.install(entries));
  remove = (...entries) => this.#finish(this.plane.remove(entries));

  /** Waits until the agent has looked at the router again. */
  async check() {
    for (const before = this.heard.length; this.heard.length === before;) await this.clock.advance(CHECK_INTERVAL);
  }

  async #finish(work) {
    let isDone = false;
    work.catch(() => {}).then(() => (isDone = true));
    for (await this.clock.advance(0); !isDone;) await this.clock.advance(1000);
    return work;
  }

  #run = async (program, args, { input = '' } = {}) => {
    this.heard.push(...args, input);
    const name = program === 'vtysh' ? args[args.indexOf('-d') + 1] : program;
    if (this.stopped.has(name)) throw new Error(`${program}: failed to connect`);
    const lines = input.split('\n').filter(Boolean);
    if (name === 'ip')
      return args[0] === '-json' ? JSON.stringify(this.#ipShow(args.join(' '))) : this.#ip(args, lines);
    if (name === 'ovs-ofctl') return this.#ofctl(args[2], args[4], lines);
    if (name === 'ovs-appctl') return '';
    const commands = args.filter((_, i) => args[i - 1] === '-c');
    if (commands[0] !== 'configure terminal') return commands.map((each) => this.#show(name, each)).join('\n');
    return this.#configure(name, commands.slice(1));
  };

  #ipShow(command) {
    const last = command.split(' ').at(-1);
    if (command.includes('route show')) return this.routes.filter((r) => r.proto === '209' && r.metric === last);
    if (command.includes('neigh show')) return this.neighbours;
    if (command.includes('link show')) return this.links;
    if (['192.0.2.1', '192.0.2.11', '2001:db8::1'].includes(last)) return [{ type: 'local', dev: 'lo' }];
    const dev = /^10\.0\.(\d)\./.test(last) && `eth${last.split('.')[2]}`;
    if (dev && !this.downLinks.has(dev)) return [{ dev }];
    throw new Error('ip: RTNETLINK answers: Network is unreachable');
  }

  #ip(args, batch) {
    for (const command of batch.length > 0 ? batch : [args.join(' ')]) {
      const [object, verb, dst, ...words] = command.split(' ');
      const after = (word) => (words.includes(word) ? words[words.indexOf(word) + 1] : undefined);
      const route = { dst, dev: after('dev'), gateway: after('via'), proto: after('proto'), metric: after('metric') };
      const rival = this.routes.find((each) => each.dst === dst && each.metric === route.metric);
      if (object === 'route' && verb === 'add' && rival) throw new Error('ip: RTNETLINK answers: File exists');
      if (object === 'link' && !this.hasIpInIp) throw new Error('ip: Error: Unknown device type.');
      this.changes.push(command);
      ({
        'route add': () => this.routes.push(route),
        'route del': () => (this.routes = this.routes.filter((each) => each !== rival)),
        'neigh replace': () => this.neighbours.push({ dst, lladdr: after('lladdr') }),
        'neigh del': () => (this.neighbours = this.neighbours.filter((each) => each.dst !== dst)),
        'link add': () => this.links.push({ ifname: words[0], flags: [] }),
        'link set': () => this.links.find(({ ifname }) => ifname === words[0]).flags.push('UP'),
        'link del': () => {
          this.links = this.links.filter(({ ifname }) => ifname !== words[0]);
          this.routes = this.routes.filter(({ dev }) => dev !== words[0]);
        },
      })[`${object} ${verb}`]();
    }
    return '';
  }

  #ofctl(command, filter, lines) {
    const matches = (flow, [, value, mask]) => (BigInt(/cookie=(\w+)/.exec(flow)[1]) & BigInt(mask)) === BigInt(value);
    const range = (text) => /cookie=(\w+)\/(\S+)/.exec(text);
    if (command === 'dump-flows')
      return this.flows.flatMap((f) => (matches(f, range(filter)) ? ` ${f}\n` : [])).join('');
    if (command === 'dump-ports-desc') {
      const state = (name) => (this.downLinks.has(name) ? 'LINK_DOWN' : 'LIVE');
      const ports = [1, 2].map((n) => port(`${n}(eth${n})`, `02:00:00:00:00:0${n}`, state(`eth${n}`)));
      return ['OFPST_PORT_DESC reply:\n', ...ports, port('LOCAL(br0)', '02:00:00:00:00:ff')].join('');
    }
    this.changes.push(`bundle of ${lines.map((line) => line.split(' ')[0])}`);
    for (const line of this.deaf.has('ovs-ofctl') ? [] : lines) {
      if (line.startsWith('add ')) this.flows.push(line.slice('add '.length));
      else this.flows = this.flows.filter((flow) => !matches(flow, range(line)));
    }
    return '';
  }

  #configure(daemon, commands) {
    let heading = '';
    for (const command of commands) {
      this.changes.push(command);
      if (this.deaf.has(daemon) || /address-family/.test(command)) continue;
      const gone = command.startsWith('no ') && command.slice('no '.length);
      const edit = (lines) => (gone ? lines.filter((l) => !`${l} `.startsWith(`${gone} `)) : [...lines, command]);
      if (daemon === 'staticd') this.statics = edit(this.statics);
      else if (command === 'exit') heading = '';
      else if (!heading && /^(router bgp|route-map)/.test(command)) heading = command;
      else if (gone && gone.startsWith('route-map')) this.bgp.delete(`${gone} permit 10`);
      else this.bgp.set(heading, edit(this.bgp.get(heading) ?? []));
    }
    return '';
  }

  #show(daemon, command) {
    const subject = command.split(' ').at(-2);
    if (daemon === 'staticd') return `${this.statics.join('\n')}\n`;
    if (daemon === 'zebra') return JSON.stringify({ [subject]: this.deaf.has('zebra') ? [] : this.#rib(subject) });
    if (command === 'show running-config') {
      const numbered = (line) => line.replace(/(prefix-list \S+) (permit|deny)/, '$1 seq 5 $2');
      const block = ([heading, lines]) => (heading ? [heading, ...lines.map((l) => ` ${l}`)] : lines.map(numbered));
      return `${[...this.bgp].flatMap(block).join('\n')}\n`;
    }
    const answers = { neighbors: this.sessions, routes: { routes: this.learned }, 'advertised-routes': {} };
    return JSON.stringify(answers[subject] ?? { paths: [{ valid: !subject.startsWith('198.') }] });
  }

  #rib(prefix) {
    const routes = this.statics.map((line) => line.split(' ')).filter((words) => words[2] === prefix);
    const best = Math.min(...routes.map((words) => Number(words.at(-1))));
    return [...new Set(routes.map((words) => Number(words.at(-1))))].map((distance) => ({
      ...{ protocol: 'static', distance, selected: distance === best, installed: distance === best },
      nexthops: routes
        .filter((words) => Number(words.at(-1)) === distance)
        .map(([, , , ip, interfaceName]) => ({ ip, interfaceName, active: true, fib: true })),
    }));
  }
}
