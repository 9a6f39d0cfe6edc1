import { expect, test } from 'vitest';
import { webRoutes } from '../../../src/north/web/routes.js';
import { loadServedSchema } from '../../../src/translate/schema.js';
import { KeyedList } from '../../../src/yang/data.js';
import { runCli } from '../../support/cli.js';
import { memoryDatastore } from '../../support/memory-backend.js';
import { reference } from '../../support/reference.js';
import { startRestconf } from '../../support/restconf.js';
import { openPage } from './browser.js';
import { TOPOLOGY } from './network.js';

const PCECC = 'pcegate-pcecc:pcecc';
const PATHS = 100_000;

/** A route of fewest hops from the first node to each other one. */
function routesOf({ node, link }) {
  const routes = new Map([[node[0].name, { route: [node[0].name], link: [] }]]);
  for (const [here, so] of routes) {
    for (const { name, a, z } of link) {
      const next = a.node === here ? z.node : z.node === here ? a.node : here;
      if (!routes.has(next)) routes.set(next, { route: [...so.route, next], link: [...so.link, name] });
    }
  }
  return [...routes.values()].slice(1);
}

// The test supplies the paths' state, since signalling this many would take the lab far longer than the page.
test('754 routers and 100,000 paths can be searched, paged, picked and followed', async () => {
  const imported = JSON.parse((await runCli(['import', reference('topologies', 'Kdl.graphml'), '--lab'])).stdout);
  const routes = routesOf(imported[TOPOLOGY]);
  const paths = Array.from({ length: PATHS }, (_, i) => ({
    name: `lsp-${i}`,
    state: { status: 'up', ...routes[i % routes.length] },
  }));
  const schema = loadServedSchema();
  const { datastore, backend } = await memoryDatastore(schema);
  const lsp = paths.map(({ name, state: { route } }) => ({ name, source: route[0], destination: route.at(-1) }));
  await datastore.load({ ...imported, [PCECC]: { lsp } });
  let reads = 0;
  const find = (name) => (reads++, paths[name.slice('lsp-'.length)]);
  backend.state[PCECC] = { lsp: new KeyedList(find, () => paths) };
  const { port } = await startRestconf(schema, { datastore, routes: webRoutes(datastore) });

  const { page, text, names, drawn } = await openPage(`127.0.0.1:${port}`);
  await drawn('node').toHaveLength(754);
  await drawn('edge').toHaveLength(imported[TOPOLOGY].link.length);
  await text('#top').toMatch(/100,000 up Live/);
  reads = 0;
  await page.getByLabel('Next page').click();
  await text('#pager').toContain('51–100 of 100,000');
  await names().toEqual(paths.slice(50, 100).map(({ name }) => name));
  await page.getByLabel('Search the table').fill('lsp-99999');
  await names().toEqual(['lsp-99999']);
  await page.getByRole('link', { name: 'lsp-99999' }).click();
  const { link } = paths[99_999].state;
  await drawn('edge.route').toEqual(link.toSorted());

  await page.locator('.hops').getByRole('link', { name: link[2], exact: true }).click();
  const crossing = paths.filter(({ state }) => state.link.includes(link[2])).length.toLocaleString('en');
  await page.getByRole('link', { name: `List all ${crossing}` }).click();
  await text('#pager').toContain(`of ${crossing}`);

  Object.assign(paths[99_999].state, { status: 'down', reason: 'the head end reports it down' });
  backend.listener.stateChanged([{ member: PCECC }, { member: 'lsp', key: 'lsp-99999' }]);
  await text('tbody tr:first-child').toMatch(/^lsp-99999 down .* the head end reports it down/);
  // Neither searching nor following went through the controller's paths again.
  expect(reads).toBeLessThan(PATHS / 100);
});
