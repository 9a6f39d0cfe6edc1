import { execFileSync } from 'node:child_process';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';

/** Chromium's own traffic is switched off, so that it contacts nothing but the page's server. */
const FLAGS = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];
const PATIENCE = { timeout: 120_000 };

let browser;
beforeAll(async () => {
  const executablePath = execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim();
  browser = await chromium.launch({ executablePath, args: FLAGS });
});
afterAll(() => browser?.close());

/** A tab on HOST:PORT. The test fails if the page throws, breaks its security policy or asks another server. */
export async function openPage(address, { hash = '', ...options } = {}) {
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, ...options });
  const page = await context.newPage();
  page.setDefaultTimeout(PATIENCE.timeout);
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.stack));
  page.on('console', (line) => line.text().startsWith('Failed to load resource') || faults.push(line.text()));
  page.on('request', (request) => new URL(request.url()).host === address || faults.push(request.url()));
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  const response = await page.goto(`http://${address}/#${hash}`);
  const words = async (selector) => (await page.locator(selector).innerText()).replace(/\s+/g, ' ');
  return {
    page,
    response,
    /** An `expect` that waits, on the text of an element. */
    text: (selector) => expect.poll(() => words(selector), PATIENCE),
    /** The same, on the first cells of the table. */
    names: () => expect.poll(() => page.locator('tbody td:first-child').allInnerTexts(), PATIENCE),
    /** The same, on the names of the map's nodes or links that match a cytoscape selector. */
    drawn: (selector) =>
      expect.poll(
        () =>
          page.$eval(
            '#map',
            (map, it) =>
              map._cyreg.cy
                .$(it)
                .map((item) => item.id().slice(5))
                .sort(),
            selector,
          ),
        PATIENCE,
      ),
    /** Clicks the canvas where `node NAME` or `link NAME` is drawn. */
    async clickMap(id) {
      const position = await page.$eval(
        '#map',
        (map, it) => {
          const item = map._cyreg.cy.getElementById(it);
          return item.isNode() ? item.renderedPosition() : item.renderedMidpoint();
        },
        id,
      );
      await page.locator('#map').click({ position });
    },
  };
}
