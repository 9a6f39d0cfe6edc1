import { afterEach, expect, test, vi } from 'vitest';
import { Ledger } from '../../src/engine/network/ledger.js';
import { Executor } from '../../src/engine/paths/executor.js';
import { InstructionTable } from '../../src/engine/peers/instruction-table.js';
import { simulate } from './simulate.js';

const SEEDS = 12;

afterEach(() => vi.restoreAllMocks());

test.each([
  [
    'a label is handed out without asking who has it',
    () => vi.spyOn(Ledger.prototype, 'nextFreeLabel').mockImplementation((_, { min }) => min),
    'is held twice',
  ],
  [
    'the old labels are removed before the ingress has switched',
    () => {
      const updated = new Set();
      const { updateLsps } = Executor.prototype;
      vi.spyOn(Executor.prototype, 'updateLsps').mockImplementation(async function () {
        const { nodes, detail } = this.layout.design;
        const isReroute = detail.hops && updated.has(`${nodes[0]} ${detail.lspName}`);
        updated.add(`${nodes[0]} ${detail.lspName}`);
        if (!isReroute) await updateLsps.call(this);
      });
    },
    /lost a packet|a packet of|waiting for . to report the LSP up/,
  ],
  [
    'what a rebooted router no longer reports is taken to be there',
    () => vi.spyOn(InstructionTable.prototype, 'purge').mockImplementation(() => undefined),
    /dropped|no route|deeply equal/,
  ],
])('the simulation catches this planted bug, and names its seed: %s', async (_, plant, symptom) => {
  plant();
  const run = async () => {
    for (let seed = 1; seed <= SEEDS; seed++) await simulate(seed);
  };
  const error = await run().then(
    () => new Error('no seed failed'),
    (failure) => failure,
  );
  expect(error.message).toMatch(/^seed \d+: /);
  expect(error.message + JSON.stringify(error.actual)).toMatch(symptom);
});
