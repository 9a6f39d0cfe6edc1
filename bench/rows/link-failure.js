// With 10,000 PCECC LSPs up on Cogentco, the link that carries the most is disabled.
import { setTimeout as sleep } from 'node:timers/promises';
import { eventually } from '../support/cleanup.js';
import { PCECC, SESSIONS } from '../support/controller.js';
import { medians, timed } from '../support/figures.js';
import { countEntries } from '../support/gnmi.js';
import { bringUp, checkDelivery, startNetwork } from '../support/lab.js';
import { randomLsps, zooTopology } from '../support/topologies.js';

const POLL_MS = 50;
/** Over each link, one router pushes a label and the next expects it. */
const INSTRUCTIONS_PER_LINK = 2;

export default async function linkFailure({ scaled, runs }) {
  const topology = zooTopology('Cogentco');
  const lsps = randomLsps(topology, scaled(10_000));

  const [figures] = await medians(runs, async () => {
    const { controller, lab } = await startNetwork(topology);
    await bringUp(controller, lsps);
    const states = await controller.read(`${PCECC}/lsp?fields=state/link`);
    const routes = new Map(states.map(({ name, state }) => [name, state.link]));
    const link = busiest(routes);
    const affected = lsps.filter(({ name }) => routes.get(name).includes(link));

    const moved = await countEntries(controller.grpc, 'pcecc/lsp/state/link', ({ leaflist_val }, name) => {
      routes.set(
        name,
        leaflist_val.element.map(({ string_val }) => string_val),
      );
      return !routes.get(name).includes(link);
    });
    const failure = await timed(async () => {
      await controller.merge('pcegate-topology:topology', { link: [{ name: link, enabled: false }] });
      await moved.until(affected.length);
      const links = [...routes.values()].reduce((sum, { length }) => sum + length, 0);
      await eventually('the clean-up', untilInstructions(controller, INSTRUCTIONS_PER_LINK * links));
    });
    await lab.call('cutLink', link);
    await checkDelivery(lab, lsps);

    const twins = affected.map((lsp) => ({ ...lsp, name: `${lsp.name}-twin` }));
    const afresh = await bringUp(controller, twins);
    await checkDelivery(lab, twins);
    return { failure: failure / 1000, afresh: afresh / 1000, affected: affected.length };
  });

  const { failure, afresh, affected } = figures;
  return [
    { what: 'move and clean up', unit: 's', value: failure, baseline: afresh, beside: 'as many new ones', atMost: 3 },
    { what: 'on the link', unit: 'LSPs', value: affected },
  ];
}

function busiest(routes) {
  const counts = new Map();
  for (const links of routes.values()) for (const link of links) counts.set(link, (counts.get(link) ?? 0) + 1);
  return [...counts].reduce((most, entry) => (entry[1] > most[1] ? entry : most))[0];
}

async function untilInstructions(controller, count) {
  for (; ; await sleep(POLL_MS)) {
    const sessions = await controller.read(`${SESSIONS}?fields=instruction-count`);
    if (sessions.reduce((sum, session) => sum + session['instruction-count'], 0) === count) return;
  }
}
