import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { importTopology } from '../../src/files/topology/import.js';
import { dwdm, recordedLabels, start } from '../engine/gmpls/optical.js';
import { seededRandom } from '../support/network.js';
import { reference } from '../support/reference.js';

const ORDERS = 600;

it('fills Geant2012 until it blocks, books nothing twice, and frees everything', async () => {
  const text = readFileSync(reference('topologies', 'Geant2012.graphml'), 'utf8');
  const { node, link } = JSON.parse(importTopology(text, 'Geant2012.graphml', { lab: true }).json)[
    'pcegate-topology:topology'
  ];
  const net = await start({ node, link: link.map((each) => ({ ...each, ...dwdm(-4, 3) })) }, { record: false });
  const random = seededRandom(5);
  const pick = (count) => Math.floor(random() * count);
  const lsp = Array.from({ length: ORDERS }, (_, i) => {
    const from = pick(node.length);
    const [source, destination] = [node[from].name, node[(from + 1 + pick(node.length - 1)) % node.length].name];
    return {
      name: `wave${i}`,
      source,
      destination,
      switching: 'lsc',
      bidirectional: i % 2 === 0,
      protection: i % 10 === 0 ? {} : undefined,
    };
  });

  const audit = () => {
    const lsps = net.get('/gmpls/lsp');
    const booked = lsps.flatMap(({ bidirectional, state }) =>
      [state, state.protecting ?? {}].flatMap(({ route = [], link: links = [], channel }) =>
        links.flatMap((name, i) =>
          route.slice(i, bidirectional ? i + 2 : i + 1).map((from) => `${name} ${from} ${channel}`),
        ),
      ),
    );
    const counts = [new Set(booked).size, new Set(recordedLabels(net)).size];
    const inLedger = net
      .get('/topology/link')
      .flatMap(({ state }) => ['a-to-z', 'z-to-a'].flatMap((way) => state[way]['channel-in-use'] ?? []));
    expect([...counts, inLedger.length]).toEqual(Array(3).fill(booked.length));
    expect(new Set(lsps.map(({ state }) => state.status))).toEqual(new Set(['up', 'failed']));
    expect(net.logs.filter(({ msg }) => msg.startsWith('PCEP error'))).toEqual([]);
    return lsps.filter(({ state }) => state.status === 'up').map(({ name }) => name);
  };

  await net.put('/gmpls', { lsp });
  await net.settle(5000);
  const first = audit();
  await net.write(...first.slice(0, 50).map((name) => net.edit('remove', `/gmpls/lsp[name=${name}]`)));
  await net.settle(5000);
  expect(audit().filter((name) => !first.includes(name))).not.toEqual([]);

  await net.remove('/gmpls');
  await net.settle(5000);
  expect([net.inUse(), net.leftovers(), net.get('/gmpls/teardown')]).toEqual([{}, [], []]);
});
