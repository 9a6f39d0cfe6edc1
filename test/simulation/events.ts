import { KINDS } from './intents.js';
import { NODES } from './world.js';

const PATHS_PER_KIND = 3;
const addressOf = (world, node) => world.net.addresses.get(node);
const endsOf = ({ source, destination }) => [source.node ?? source, destination.node ?? destination];

function somePath(world) {
  const [list, index] = [world.pick(Object.keys(KINDS)), world.pick([1, 2, PATHS_PER_KIND])];
  return { list, index, path: `${list}[name=${list[1]}${index}]` };
}

async function setLink(world, name, enabled, cut) {
  if (cut) world.net.lab[enabled ? 'restoreLink' : 'cutLink'](name);
  await world.net.merge(`/topology/link[name=${name}]`, { enabled });
}

/** What can happen: how often, whether it is `harsh`, and what it does. Each returns words for the story. */
export const EVENTS = {
  write: {
    weight: 10,
    async run(world) {
      const { list, index, path } = somePath(world);
      const old = world.intents.get(path);
      const kept = old && world.chance(0.8) ? endsOf(old) : world.nodes(2);
      const other = world.pick(NODES.filter((node) => !kept.includes(node)));
      const intent = KINDS[list](world, [...kept, other], index);
      if (old && endsOf(old).join() !== kept.join()) world.forgive(path);
      await world.net.put(path, intent);
      world.intents.set(path, intent);
      return `${path} ${JSON.stringify(intent)}`;
    },
  },
  delete: {
    weight: 3,
    async run(world) {
      const { path } = somePath(world);
      world.forgive(path);
      world.intents.delete(path);
      await world.net.remove(path);
      return path;
    },
  },
  routersOwn: {
    weight: 2,
    async run(world) {
      const name = world.pick(['own1', 'own2']);
      const [source, destination] = world.nodes(2);
      const head = world.routersOwn.get(name);
      const { lab } = world.net;
      if (head) {
        world.routersOwn.delete(name);
        await world.net.finish(lab.router(head).removeLsp(name));
        return `remove ${name} from ${head}`;
      }
      const setupType = world.pick(['pcecc', 'pcecc', 'rsvp-te']);
      const lsp = { name, destination: addressOf(world, destination), setupType, delegate: true, bandwidth: 1e9 };
      await world.net.finish(lab.router(source).configureLsp(lsp));
      world.routersOwn.set(name, source);
      return `${name} ${setupType} from ${source} to ${destination}`;
    },
  },
  metric: {
    weight: 2,
    async run(world) {
      const { name } = world.pick(world.topology.link);
      await world.net.merge(`/topology/link[name=${name}]`, { metric: world.pick([1, 2, 9]) });
      await world.net.invoke('reoptimize');
      return name;
    },
  },
  link: {
    weight: 3,
    async run(world) {
      const { name } = world.pick(world.topology.link);
      await setLink(world, name, false, !world.gentle);
      world.cures.push(() => setLink(world, name, true, !world.gentle));
      return name;
    },
  },
  refuse: {
    weight: 3,
    run(world) {
      const [node, how] = [world.pick(NODES), world.pick(['refuseNext', 'ignoreNext'])];
      const only = world.pick([undefined, undefined, 'update']);
      world.net.lab[how](node, { count: world.pick([1, 1, 3]), when: (_, message) => (only ?? message) === message });
      world.cures.push(() => world.net.lab.behave(node));
      return `${how} ${only ?? ''} on ${node}`;
    },
  },
  session: {
    weight: 4,
    run(world) {
      const [node, how] = [world.pick(NODES), world.pick(['cut', 'isolate', 'stall'])];
      const cure = world.net.wire[how](addressOf(world, node));
      if (cure) world.cures.push(cure);
      return `${how} ${node}`;
    },
  },
  resync: {
    weight: 1,
    async run(world) {
      const node = world.pick(NODES);
      if (world.net.session(node)?.synchronized) await world.net.invoke('resync', { address: addressOf(world, node) });
      return node;
    },
  },
  cure: {
    weight: 9,
    async run(world) {
      const index = Math.floor(world.random() * world.cures.length);
      await world.cures.splice(index, 1)[0]?.();
      return `fault ${index}`;
    },
  },
  crash: {
    weight: 2,
    async run(world) {
      const downtime = world.pick([0, 0, 5000, 40_000]);
      world.net.crash(world.pick([0, 1, Infinity]));
      await world.net.settle(downtime);
      await world.net.boot();
      return `for ${downtime} ms`;
    },
  },
  fullDisk: {
    weight: 1,
    async run(world) {
      world.net.store.full = true;
      await world.net.settle(world.pick([3, 1500]));
      world.net.store.full = false;
    },
  },
  reboot: {
    weight: 2,
    harsh: true,
    async run(world) {
      const node = world.pick(NODES);
      for (const [name, head] of world.routersOwn) if (head === node) world.routersOwn.delete(name);
      await world.net.finish(world.net.lab.reboot(node));
      return node;
    },
  },
};
