import { TestNetwork, topologyOf } from '../../support/network.js';

export const dwdm = (first, last, spacing) => ({ switching: 'lsc', channels: { first, last, spacing } });

/** A-B-D is the short way, and A-C-D the long one. A, B, D and C are 192.0.2.1 to 192.0.2.4. */
export const square = (fields, more = []) =>
  topologyOf([['A-B', fields], ['B-D', fields], ['A-C', { ...fields, metric: 20 }], ['C-D', fields], ...more]);

export async function start(topology, options) {
  const net = await TestNetwork.start(topology, options);
  return Object.assign(net, {
    /** Writes an LSP, a wavelength from A to D unless it says otherwise, and returns its state. */
    async order(name, fields) {
      await net.put(`/gmpls/lsp[name=${name}]`, { name, source: 'A', destination: 'D', switching: 'lsc', ...fields });
      await net.settle();
      return net.state(name);
    },
    async cancel(name) {
      await net.remove(`/gmpls/lsp[name=${name}]`);
      await net.settle();
    },
    async change(link, fields) {
      await net.merge(`/topology/link[name=${link}]`, { name: link, ...fields });
      await net.settle();
    },
    state: (name) => net.get(`/gmpls/lsp[name=${name}]/state`),
    /** What is taken, by direction, such as `{ 'A>B': [0, 1] }`. Bandwidth shows as a number. */
    inUse: () =>
      Object.fromEntries(
        net.get('/topology/link').flatMap(({ a, z, state }) =>
          [
            [`${a.node}>${z.node}`, state['a-to-z']],
            [`${z.node}>${a.node}`, state['z-to-a']],
          ]
            .map(([way, used]) => [
              way,
              used['channel-in-use'] ?? used['slot-in-use'] ?? Number(used['reserved-bandwidth']),
            ])
            .filter(([, used]) => used !== 0 && used.length !== 0),
        ),
      ),
    sent: (kind) => net.messages.filter(({ message }) => message?.kind === kind),
  });
}

/** Every label that the lab's head ends have recorded, as `interface direction label`. */
export const recordedLabels = (net) =>
  net.lab.nodes.flatMap((node) =>
    net.lab
      .router(node)
      .lsps()
      .flatMap(({ rro }) =>
        (rro?.hops ?? []).flatMap((hop, i, hops) => {
          if (hop.kind !== 'label') return [];
          const [, subnet, host] = hops
            .findLast((each, j) => j < i && each.kind === 'address')
            .address.match(/(.*)\.(\d+)$/);
          // The two ends of a link have neighbouring addresses, the lower of which is odd.
          const side = (Number(host) + (hop.upstream ? 1 : 0)) % 2;
          return `${subnet}.${Math.ceil(host / 2)} ${side} ${Buffer.from(hop.label).toString('hex')}`;
        }),
      ),
  );
