import { parse } from 'jsonc-parser';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { builtInCases } from '../../src/case/built-in.ts';
import { colourTable } from '../../src/render/colour-maps.ts';
import { toLink } from '../../src/web/link.ts';
import { launchBrowser } from '../support/browser.ts';
import { build, startTrislope } from '../support/cli.ts';
import { openWorkbench } from './driver.ts';

/** Starts `trislope serve` on a free port. */
export async function serve() {
  build('node', 'web');
  const { child } = startTrislope(['serve', '--port', 0]);
  const url = await new Promise((resolve, reject) => {
    child.stdout.on('data', (text) => resolve(/http:\S+/.exec(text)[0]));
    child.stderr.on('data', (text) => reject(new Error(text)));
  });
  return { url, stop: () => child.kill() };
}

/** The end of a link that carries a case, given as an object. */
export function linkTo(spec) {
  return toLink({ name: 'test.jsonc', text: JSON.stringify(spec, null, 2) });
}

/** Gives the tests of a file one server and one browser, and fails any that leaves an error in the console. */
export function workbenchTests(launchOptions) {
  let server = null;
  let browser = null;
  beforeAll(async () => {
    [server, browser] = [await serve(), await launchBrowser(launchOptions)];
  });
  afterAll(async () => {
    server?.stop();
    await browser?.close();
  });
  return async (address = '#case=three-bodies', options = {}) => {
    const bench = await openWorkbench(browser, new URL(address, server.url).href, options);
    onTestFinished(async () => {
      await bench.close();
      expect(bench.problems).toEqual([]);
    });
    await bench.idle();
    return bench;
  };
}

/** A built-in case as an object, without its sliders and with some of its keys replaced. */
export function variantOf(name, change) {
  return { ...parse(builtInCases.get(name)), sliders: undefined, ...change };
}

export function colourGap(a, b) {
  return Math.max(...[0, 1, 2].map((channel) => Math.abs(a[channel] - b[channel])));
}

/** Where on a colour map, from 0 to 1, a pixel lies; NaN if it is off the map. */
export function shareOf(pixel, map = 'viridis') {
  const table = colourTable(map);
  const gaps = Array.from({ length: 256 }, (_, level) => colourGap(pixel, table.subarray(4 * level)));
  const least = Math.min(...gaps);
  return least <= 2 ? (gaps.indexOf(least) + 0.5) / 256 : Number.NaN;
}

/** Drops files, given as text or bytes by name, on the page. */
export async function drop({ page }, files) {
  const entries = Object.entries(files).map(([name, content]) => [
    name,
    Buffer.from(content).toString('base64'),
  ]);
  const dataTransfer = await page.evaluateHandle((all) => {
    const transfer = new DataTransfer();
    for (const [name, base64] of all)
      transfer.items.add(new File([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], name));
    return transfer;
  }, entries);
  await page.dispatchEvent('main', 'drop', { dataTransfer });
}
