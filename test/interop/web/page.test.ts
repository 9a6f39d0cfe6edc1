import { expect, test } from 'vitest';
import { hashPassword } from '../../../src/datastore/access/password.js';
import { webRoutes } from '../../../src/north/web/routes.js';
import { loadServedSchema } from '../../../src/translate/schema.js';
import { memoryDatastore } from '../../support/memory-backend.js';
import { startRestconf } from '../../support/restconf.js';
import { scratchFile, scratchFolder } from '../../support/scratch.js';
import { serve } from '../../support/served.js';
import { openPage } from './browser.js';
import { abilene, startNetwork, TOPOLOGY } from './network.js';

const PCECC = 'pcegate-pcecc:pcecc';
const GOLD = { name: 'gold', source: 'Seattle', destination: 'Kansas City', constraints: { bandwidth: '9500000000' } };

test('a picked path is drawn with its labels, and follows a reroute, lost routers and its deletion', async () => {
  const { address, merge, remove, lab } = await startNetwork();
  const { page, text, names, drawn } = await openPage(address);
  await text('#summary').toContain('11 of 11 connected');
  await merge({ [PCECC]: { lsp: [GOLD, { ...GOLD, name: 'wide', constraints: { bandwidth: '40000000000' } }] } });
  await text('#summary').toContain('1 up 1 failed');
  await names().toEqual(['wide', 'gold']);
  await text('tbody tr:first-child').toContain('40 Gb/s free');
  await drawn('[level="full"]').toEqual(['Denver-Kansas City', 'Seattle-Denver']);

  await page.getByRole('row', { name: /^gold/ }).getByText('PCECC').click();
  await drawn('edge.route').toEqual(['Denver-Kansas City', 'Seattle-Denver']);
  const response = await fetch(`http://${address}/restconf/data/${PCECC}/lsp=gold/state`);
  const [first, second] = (await response.json())['pcegate-pcecc:state'].hop.map((hop) => hop['out-label']);
  await text('.hops').toMatch(new RegExp(`^Seattle push ${first} .* swap ${first} → ${second} .* pop ${second}$`));

  await merge({ [TOPOLOGY]: { link: [{ name: 'Seattle-Denver', enabled: false }] } });
  await drawn('[?disabled]').toEqual(['Seattle-Denver']);
  await drawn('node.route').toEqual(['Denver', 'Kansas City', 'Seattle', 'Sunnyvale']);
  await page.reload();
  await text('.hops').toContain('Sunnyvale');

  await lab.stop();
  await drawn('[?disconnected]').toHaveLength(11);
  await remove(`${PCECC}/lsp=gold`);
  await text('#panel').toContain('gold removing');
  await page.getByRole('link', { name: /^Sessions/ }).click();
  await page.getByLabel('Search the table').fill('denver');
  await names().toEqual(['Denver']);
  await text('tbody').toMatch(/Denver down .* the peer sent a Close/);
});

test('every kind of path shows what its routers hold', async () => {
  const { address, merge } = await startNetwork();
  const edge = (node, peer, prefix) => ({ node, 'peer-address': peer, prefix: [prefix] });
  const source = edge('Los Angeles', '192.0.2.1', '198.51.100.0/24');
  await merge({
    'pcegate-native-ip:native-ip': {
      path: [{ name: 'ip', source, destination: edge('Atlanta', '192.0.2.2', '203.0.113.0/24') }],
    },
    'pcegate-mpls:mpls': { lsp: [{ name: 'sr', source: 'Seattle', destination: 'Chicago', 'setup-type': 'sr-mpls' }] },
    'pcegate-gmpls:gmpls': {
      lsp: [
        { name: 'wave', source: 'Seattle', destination: 'Denver', switching: 'lsc', protection: {} },
        { name: 'odu', source: 'Houston', destination: 'Atlanta', switching: 'otn-tdm', traffic: { signal: 'odu1' } },
      ],
    },
  });
  const { page, text, drawn, clickMap } = await openPage(address);
  const pick = (name) => page.locator('tbody').getByRole('link', { name, exact: true }).click();
  await text('#summary').toContain('4 up');

  await pick('ip');
  await text('.hops').toMatch(/Houston .*192\.0\.2\.2 via 10\./);
  await text('#panel').toMatch(/peer 192\.0\.2\.2, AS 64512 established.*198\.51\.100\.0\/24/);
  await pick('sr');
  await text('#panel').toContain('16002 node Chicago');
  await pick('wave');
  await text('#panel').toMatch(/working route.*193\.35 THz.*protecting route.*Sunnyvale/i);
  await drawn('edge.protecting').toEqual(['fibre 2', 'fibre 3']);
  await pick('odu');
  await text('.hops').toContain('slots 1–2');

  await clickMap('link fibre 1');
  await text('#panel').toMatch(/from Seattle 1 of 4 channels: 5 25%.* wave up/);
  await clickMap('node Houston');
  await text('#panel').toMatch(/Houston connected .* ip up odu up/);
  await page.goBack();
  await text('h2').toBe('fibre 1');
});

test('names that look like markup, selectors or URLs stay text', async () => {
  const [markup, odd] = ['<img src=x onerror=alert(1)><b>bold</b>', 'a&path=b#c%41 +"]/..'];
  const renamed = JSON.stringify(abilene()).replaceAll('Denver', markup).replaceAll('Seattle', '__proto__');
  const { address, merge } = await startNetwork(JSON.parse(renamed));
  await merge({ [PCECC]: { lsp: [markup, odd].map((name) => ({ name, source: '__proto__', destination: markup })) } });
  const { page, text, drawn, names } = await openPage(address);
  await text('#summary').toContain('2 up');
  for (const name of [odd, markup]) {
    await page.locator('tbody').getByRole('link', { name }).click();
    await text('h2').toBe(name);
    await drawn('node.route').toEqual([markup, '__proto__']);
  }
  await page.getByLabel('Search the table').fill('#c%41');
  await names().toEqual([odd]);
  expect(await page.locator('main img, main b').count()).toBe(0);
});

test('the keyboard reaches paths and routers, and an update does not take its focus', async () => {
  const { address, merge } = await startNetwork();
  await merge({ [PCECC]: { lsp: [GOLD] } });
  const { page, text } = await openPage(address);
  await text('#summary').toContain('1 up');
  await page.keyboard.press('/');
  for (const key of ['Tab', 'Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
  await text('#announcement').toBe('Details: gold');
  await merge({ [PCECC]: { lsp: ['a', 'b'].map((name) => ({ ...GOLD, name, constraints: {} })) } });
  await text('#summary').toContain('3 up');
  await text(':focus').toBe('gold');
  await page.keyboard.press('Escape');
  await text('h2').toBe('11 routers, 18 links');
  await page.getByLabel('Find a router or link').fill('chic');
  await page.keyboard.press('Enter');
  await text('h2').toBe('Chicago');
});

test('with users, the browser is asked to log in', async () => {
  const users = [{ name: 'noc', role: 'read-only', 'password-hash': await hashPassword('correct horse') }];
  const settings = scratchFile('settings.yaml', JSON.stringify({ users }));
  const { ready } = await serve(['--data-dir', scratchFolder(), '--config', settings]);
  const login = (password) => openPage(ready.restconf, { httpCredentials: { username: 'noc', password } });
  const refused = await login('wrong');
  expect(refused.response.status()).toBe(401);
  await refused.text('body').toContain('needs a login');
  const { text } = await login('correct horse');
  await text('#top').toContain('noc Live');
  await text('#map-frame').toContain('There is no topology yet');
});

test('the page says when its controller stands by or is gone, and recovers by itself', async () => {
  const schema = loadServedSchema();
  const { datastore, backend } = await memoryDatastore(schema);
  const { server } = await startRestconf(schema, { datastore, routes: webRoutes(datastore) });
  const { text, drawn } = await openPage(`127.0.0.1:${server.endpoint.port}`);
  await text('#connection').toBe('Live');
  datastore.detach('this is a standby');
  await text('#notice').toMatch(/not serving: this is a standby\..* What you see is from/);
  await datastore.attach(backend);
  await text('#connection').toBe('Live');

  await server.close();
  await text('#notice').toContain('The controller does not answer');
  await datastore.load(abilene());
  await startRestconf(schema, { datastore, routes: webRoutes(datastore), endpoint: server.endpoint });
  await drawn('node').toHaveLength(11);
  await text('#notice').toBe('');
});
