import { expect, it } from 'vitest';
import { seededRandom } from '../../support/network.js';
import { dwdm, recordedLabels, square, start } from './optical.js';

const STEPS = 30;
const LINKS = ['A-B', 'B-D', 'A-C', 'C-D', 'B-C'];
const KINDS = {
  lsc: { link: dwdm(0, 2), traffics: [undefined] },
  'otn-tdm': {
    link: { switching: 'otn-tdm', odu: 'odu2' },
    traffics: [{ signal: 'odu0', count: 3 }, { signal: 'odu1' }],
  },
};
const SEEDS = Array.from({ length: Number(process.env.PCEGATE_FUZZ_RUNS ?? 2) }, (_, i) => i + 1);

it.each(SEEDS)(
  'books what the routers hold, and nothing else, after edits, crashes and reboots (seed %i)',
  async (seed) => {
    const random = seededRandom(seed);
    const pick = (items) => items[Math.floor(random() * items.length)];
    const switching = Object.keys(KINDS)[seed % 2];
    const { link, traffics } = KINDS[switching];
    const net = await start(square(link, [['B-C', link]]), { seed, record: false });

    const write = (name) => {
      const [source, destination] = pick(['AD', 'DA', 'AB', 'CB']);
      const granularity = pick(['label', 'label', 'link', 'node']);
      const shape = { granularity, bidirectional: pick([true, false]), protection: pick([{}, undefined, undefined]) };
      return net.put(`/gmpls/lsp[name=${name}]`, {
        name,
        source,
        destination,
        switching,
        traffic: pick(traffics),
        ...shape,
      });
    };
    const setLink = (name, enabled) => net.merge(`/topology/link[name=${name}]`, { name, enabled });
    const actions = [
      ...Array(5).fill(write),
      (name) => net.remove(`/gmpls/lsp[name=${name}]`),
      () => setLink(pick(LINKS), pick([true, false])),
      () => setLink(pick(LINKS), pick([true, false])),
      () => net.lab.reboot(pick(['A', 'C', 'D'])),
      () => (net.crash(pick([0, 1])), net.boot()),
    ];
    for (let step = 0; step < STEPS; step++) {
      await pick(actions)(pick(['p', 'q', 'r', 's', 't']));
      await net.settle(pick([1, 3, 8, 500, 5000]));
    }
    for (const name of LINKS) await setLink(name, true);
    await net.settle(200_000);

    const states = net.get('/gmpls/lsp').map(({ state }) => state);
    for (const { status, reason = 'no reason' } of states) expect(`${status}: ${reason}`).toMatch(/^(up|failed): no /);
    // A failed LSP that its head end has lost keeps its booking until it can be built again.
    const hops = states
      .filter(({ status }) => status === 'up')
      .flatMap((state) => [...(state.hop ?? []), ...(state.protecting?.hop ?? [])]);
    const booked = hops.flatMap((hop) => [hop.label, hop['upstream-label'] ?? []].flat());
    expect(booked.sort()).toEqual(
      recordedLabels(net)
        .map((each) => each.split(' ').at(-1))
        .sort(),
    );

    await net.remove('/gmpls');
    await net.settle(5000);
    expect([net.inUse(), net.leftovers()]).toEqual([{}, []]);
  },
);
