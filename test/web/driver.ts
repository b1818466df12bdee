import { readFileSync } from 'node:fs';
import { decode } from 'fast-png';

/** The number in a figure as the page writes it. */
export function numberIn(text) {
  return Number(/-?\d[\d.]*(e-?\d+)?/.exec(text.replaceAll('−', '-').replaceAll(',', ''))?.[0]);
}

export function pixelsOf(png) {
  const { width, height, channels, data } = decode(png);
  const at = (x, y) =>
    [0, 1, 2].map((channel) => data[(Math.floor(y) * width + Math.floor(x)) * channels + channel]);
  const count = (test) => {
    let found = 0;
    for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) found += Number(test(at(x, y), x, y));
    return found;
  };
  return { width, height, at, count };
}

/** The workbench in a tab, driven as a user would. `problems` gathers console errors and outside requests. */
export async function openWorkbench(browser, address, { patience = 100_000, ...options } = {}) {
  const context = await browser.newContext({ viewport: { width: 1366, height: 650 }, ...options });
  const page = await context.newPage();
  page.setDefaultTimeout(patience);
  const problems = [];
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  page.on('pageerror', (error) => problems.push(error.message));
  const { origin } = new URL(address);
  context.on(
    'request',
    (request) =>
      new URL(request.url()).origin !== origin &&
      !request.url().startsWith('blob:') &&
      problems.push(request.url()),
  );

  const bench = {
    page,
    problems,
    close: () => context.close(),
    /** Waits until nothing is loading, stepping or being drawn. */
    async idle() {
      await page.waitForFunction(
        () =>
          document.getElementById('loading').hidden &&
          document.getElementById('panes').ariaBusy !== 'true' &&
          document.getElementById('case-name').textContent !== '',
      );
      await page.evaluate(() => new Promise(requestAnimationFrame));
    },
    async go(hash) {
      await page.evaluate((next) => {
        const changed = new Promise((resolve) =>
          addEventListener('hashchange', () => resolve(), { once: true }),
        );
        history.replaceState(null, '', '#');
        location.hash = next;
        return changed;
      }, hash);
      await bench.idle();
    },
    async press(name) {
      await page.getByRole('button', { name, exact: true }).click();
      await bench.idle();
    },
    async choose(id, value) {
      await page.selectOption(`#${id}`, String(value));
      await bench.idle();
    },
    async tick(name, checked = true) {
      await page.getByRole('checkbox', { name }).setChecked(checked);
      await bench.idle();
    },
    /** The text in the editor, as it is saved. */
    caseText: async () => String(await bench.download(/^Case/)),
    /** Replaces the text in the editor. */
    async type(text) {
      await bench.tab('Case');
      await page.getByRole('textbox', { name: 'Case file' }).press('ControlOrMeta+a');
      await page.keyboard.insertText(text);
    },
    async slide(name, value) {
      await page.getByRole('slider', { name, exact: true }).fill(String(value));
      await bench.idle();
    },
    async pick(title) {
      await page.getByRole('button', { name: 'Cases' }).click();
      await page.getByRole('link', { name: title }).click();
      await page.getByRole('heading', { name: title, level: 1 }).waitFor();
      await bench.idle();
    },
    /** Drags through points of the plane, or clicks at one. */
    async stroke(at, ...points) {
      const corner = await bench.canvas().boundingBox();
      for (const [index, point] of points.entries()) {
        await page.mouse.move(corner.x + at(...point)[0], corner.y + at(...point)[1]);
        if (index === 0) await page.mouse.down();
      }
      await page.mouse.up();
      await bench.idle();
    },
    tab: (name) => page.getByRole('tab', { name }).click(),
    text: (selector) => page.locator(selector).textContent(),
    number: async (selector) => numberIn(await bench.text(selector)),
    /** The numbers in the table row with this heading. */
    async row(heading, within = 'aside') {
      const cells = page.locator(`${within} tr:has(th:text-is("${heading}")) td`);
      return (await cells.allTextContents()).map(numberIn);
    },
    canvas: (pane = 0) => page.locator('#panes canvas').nth(pane),
    async pixels(pane = 0) {
      const data = await bench.canvas(pane).evaluate((canvas) => canvas.toDataURL());
      return pixelsOf(Buffer.from(data.split(',')[1], 'base64'));
    },
    /** What the page reads at a pixel of the picture. */
    async hover(x, y, pane = 0) {
      await bench.canvas(pane).hover({ position: { x, y } });
      await bench.idle();
      const [place, reading] = (await bench.text('#readout')).split(': ');
      const [atX, atY] = place.split(', ').map(numberIn);
      return { x: atX, y: atY, values: reading.split(' = ')[1]?.split(' | ').map(numberIn) };
    },
    /** From the plane to the picture's pixels, found by pointing at two of them. */
    async projection(pane = 0) {
      const { width, height } = await bench.canvas(pane).boundingBox();
      const [px, py, reach] = [
        Math.round(width / 2),
        Math.round(height / 2),
        Math.round(Math.min(width, height) / 6),
      ];
      const a = await bench.hover(px - reach, py - reach, pane);
      const b = await bench.hover(px + reach, py + reach, pane);
      await page.mouse.move(0, 0);
      await bench.idle();
      return (x, y) => [
        px + reach * ((2 * (x - a.x)) / (b.x - a.x) - 1),
        py + reach * ((2 * (y - a.y)) / (b.y - a.y) - 1),
      ];
    },
    async saved(click) {
      const [download] = await Promise.all([page.waitForEvent('download'), click()]);
      return readFileSync(await download.path());
    },
    async download(entry) {
      await page.locator('#download').click();
      return bench.saved(() => page.locator('#downloads').getByRole('button', { name: entry }).click());
    },
    summary: async () => JSON.parse(await bench.download('Summary')),
  };
  await page.goto(address);
  return bench;
}
