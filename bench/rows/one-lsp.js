// Reads and edits of one PCECC LSP over RESTCONF, among 100,000 that are up and among 1,000.
import assert from 'node:assert/strict';
import { PCECC } from '../support/controller.js';
import { median, timed } from '../support/figures.js';
import { bringUp, startNetwork } from '../support/lab.js';
import { randomLsps, seededRandom, abilene } from '../support/topologies.js';

export default async function oneLsp({ scaled }) {
  const topology = abilene();
  const random = seededRandom();
  const sides = [];
  for (const count of [scaled(100_000), scaled(1000)]) {
    const { controller } = await startNetwork(topology);
    await bringUp(controller, randomLsps(topology, count));
    sides.push({ controller, count, reads: [], edits: [] });
  }

  const rounds = scaled(2000);
  for (let round = 1; round <= rounds; round++) {
    for (const { controller, count, reads, edits } of sides) {
      const name = `lsp-${random(count)}`;
      const path = `${PCECC}/lsp=${name}`;
      const bandwidth = String(round);
      reads.push(await timed(async () => assert.equal((await controller.read(path))[0].state.status, 'up')));
      const body = { 'pcegate-pcecc:lsp': [{ name, constraints: { bandwidth } }] };
      edits.push(await timed(() => controller.send('PATCH', path, body)));
      assert.equal(await controller.read(`${path}/constraints/bandwidth`), bandwidth);
    }
  }

  // The first half is left out: the larger controller starts with more of its code compiled.
  const compare = (times) => {
    const [value, baseline] = sides.map((side) => median(side[times].slice(rounds / 2)));
    return { unit: 'ms', value, baseline, beside: 'a hundredth as many', atMost: 1.5 };
  };
  return [
    { what: 'read', ...compare('reads') },
    { what: 'edit', ...compare('edits') },
  ];
}
