// Running cases, in a browser without WebGPU.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { availableParallelism } from 'node:os';
import { extname } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { builtInCases } from '../../src/case/built-in.ts';
import { packageFile } from '../../src/node/package.ts';
import { HEADERS } from '../../src/web/headers.ts';
import { scratchFolder, trislope } from '../support/cli.ts';
import { colourGap, linkTo, shareOf, variantOf, workbenchTests } from './support.ts';

const open = workbenchTests({ webgpu: false });
const small = (name, n, change) => variantOf(name, { mesh: { generate: 'scottish', n }, ...change });

test('the first screen holds the three bodies, which run, pause, step and reset without WebGPU', async () => {
  const bench = await open();
  const { page } = bench;
  expect(await bench.text('h1')).toBe('Three bodies');
  expect(await bench.text('#notices')).toContain('WebGPU is not available');
  expect(await bench.text('#machine')).toMatch(/^40,000 cells on simd .*drawn by the CPU/);
  const links = await page
    .locator('#gallery a')
    .evaluateAll((all) => all.map((link) => link.hash.slice('#case='.length)));
  expect(links.sort()).toEqual([...builtInCases.keys()].sort());
  const at = await bench.projection();
  const start = await bench.pixels();
  const shares = [
    [0.42, 0.75],
    [0.5, 0.7],
    [0.25, 0.5],
    [0.9, 0.1],
  ].map((point) => shareOf(start.at(...at(...point))));
  for (const [k, value] of [1, 0, 0.5, 0].entries()) expect(shares[k]).toBeCloseTo(value, 1);

  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await page.waitForFunction(() => Number(document.getElementById('time').textContent) > 0.5);
  await bench.press('Pause');
  const [time, steps] = [await bench.number('#time'), await bench.number('#steps')];
  const turned = await bench.pixels();
  expect(shareOf(turned.at(...at(0.5 + 0.25 * Math.sin(time), 0.5 - 0.25 * Math.cos(time))))).toBeGreaterThan(
    0.85,
  );
  expect(await bench.number('#rate')).toBeGreaterThan(0);
  await bench.press('Step');
  expect(await bench.number('#steps')).toBe(steps + 1);
  await bench.press('Reset');
  expect(await bench.number('#time')).toBe(0);
  expect((await bench.pixels()).count((pixel, x, y) => colourGap(pixel, start.at(x, y)) > 0)).toBe(0);

  await bench.pick('River plume');
  const cells = await bench.number('#machine');
  await bench.choose('size', 1);
  expect(await bench.number('#machine')).toBe(4 * cells);
});

test('the page and the command line give the same figures and files', async () => {
  const bench = await open(linkTo(small('three-bodies', 10)));
  await bench.choose('size', 20);
  await bench.choose('scheme', 'multislope-van-leer-q');
  await bench.tick('Full speed');
  await bench.press('Run');
  const cwd = scratchFolder({ 'case.jsonc': await bench.caseText() });
  const { json } = await trislope(['run', 'case.jsonc', '--backend', 'simd', '--out', 'out', '--json'], {
    cwd,
  });
  const summary = await bench.summary();
  expect(json).toMatchObject({
    cells: 1600,
    scheme: 'multislope-van-leer-q',
    steps: summary.steps,
    time: summary.time,
  });
  // Node's and Chromium's sine and cosine may differ in their last bit.
  for (const key of ['min', 'max', 'l1', 'linf'])
    expect(summary.fields.u[key]).toBeCloseTo(json.fields.u[key], 9);
  expect(summary.budget.u.final).toBeCloseTo(json.budget.u.final, 9);
  expect(await bench.number('#steps')).toBe(json.steps);
  expect(await bench.row('L1 error')).toEqual([Number(json.fields.u.l1.toPrecision(6))]);
  expect(await bench.row('Maximum')).toEqual([Number(json.fields.u.max.toPrecision(6))]);
  expect((await bench.row('u'))[0]).toBeCloseTo(json.budget.u.final, 5);
  expect(String(await bench.download('Probes'))).toBe(readFileSync(`${cwd}/out/probes.csv`, 'utf8'));
  expect((await bench.download('ParaView')).equals(readFileSync(`${cwd}/out/frame-00008.vtu`))).toBe(true);
  const plotted = await bench.page.locator('#probe-chart canvas').evaluate((canvas) => {
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((red, i) => i % 4 === 0 && data[i + 2] - red > 100).length;
  });
  expect(plotted).toBeGreaterThan(300);

  await bench.choose('backend', 'reference');
  await bench.press('Step');
  expect(await bench.summary()).toMatchObject({ backend: 'reference', steps: 1 });
});

test('two schemes run side by side with linked cameras, a profile, a cross-check and a convergence study', {
  tags: 'slow',
}, async () => {
  const spec = small('bump', 16, { time: { end: 1 } });
  const bench = await open(linkTo(spec));
  const { page } = bench;
  await bench.choose('compare', 'first-order');
  await bench.tick('Full speed');
  await bench.press('Run');
  const cwd = scratchFolder({ 'case.json': spec });
  const flags = [
    '--n',
    '8,16,32',
    '--scheme',
    'swept,first-order',
    '--backend',
    'simd',
    '--no-output',
    '--json',
  ];
  const { rows } = (await trislope(['converge', 'case.json', ...flags], { cwd })).json;
  expect(await bench.row('L1 error')).toEqual(
    [rows[1].l1, rows[4].l1].map((l1) => Number(l1.toPrecision(6))),
  );

  const whole = await bench.projection();
  await bench.canvas(1).press('+');
  await bench.canvas(1).press('ArrowDown');
  const at = await bench.projection();
  expect((at(1, 0)[0] - at(0, 0)[0]) / (whole(1, 0)[0] - whole(0, 0)[0])).toBeCloseTo(Math.SQRT2, 1);
  const peak = at(0.56, 0.235).map(Math.round);
  const pictures = [await bench.pixels(0), await bench.pixels(1)];
  const { values } = await bench.hover(peak[0] + 0.5, peak[1] + 0.5);
  expect(values[0]).toBeGreaterThan(1.2 * values[1]);
  for (const pane of [0, 1]) expect(shareOf(pictures[pane].at(...peak))).toBeCloseTo(values[pane], 1);

  await bench.hover(...at(0.3, 0.225));
  const corner = await bench.canvas().boundingBox();
  await page.keyboard.down('Shift');
  await page.mouse.down();
  await page.mouse.move(corner.x + at(0.8, 0.225)[0], corner.y + at(0.8, 0.225)[1], { steps: 2 });
  await page.mouse.up();
  await page.keyboard.up('Shift');
  await bench.idle();
  const [header, ...lines] = String(await bench.download(/^Profile/))
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  expect(header).toEqual(['distance from A', 'swept', 'first-order', 'exact']);
  const top = lines.map((line) => line.map(Number)).reduce((best, line) => (line[3] > best[3] ? line : best));
  expect(Number(lines.at(-1)[0])).toBeCloseTo(0.5, 1);
  expect(top[0]).toBeCloseTo(0.26, 1);
  expect(top[1] / top[3]).toBeGreaterThan(0.85);

  await bench.tab('Cross-check');
  await page.selectOption('#check-span', 'whole');
  await page.click('#check-start');
  await page.locator('.verdict.passed').nth(1).waitFor();
  const verdict = (await trislope(['verify', 'case.json', '--backend', 'simd', '--json'], { cwd })).json;
  expect((await bench.row('Relative L1 difference'))[0] / verdict.relativeL1).toBeCloseTo(1, 1);

  await bench.tab('Convergence');
  await page.fill('#levels', '8, x');
  await page.click('#study-start');
  expect(await bench.text('#study-result')).toContain('Give at least two whole numbers');
  await page.fill('#levels', '8, 16, 32');
  await page.click('#study-start');
  await page.locator('#study-result canvas').waitFor();
  const shown = await bench.row('n = 32');
  expect([shown[2], shown[7]]).toEqual([rows[2], rows[5]].map(({ l1Order }) => Number(l1Order.toFixed(2))));
  expect(shown[2]).toBeGreaterThan(1.7);
  expect(shown[7]).toBeLessThan(1);
});

test('the cross-check fails when a shader is wrong, and a blow-up says where', async () => {
  const bench = await open(linkTo(small('bump', 6)));
  await bench.page.route('**/assets/*.js', (route) => {
    const script = readFileSync(packageFile(`dist/web${new URL(route.request().url()).pathname}`), 'utf8');
    const body = script.replaceAll('return outward * select(', 'return 1.01 * outward * select(');
    return route.fulfill({ body, contentType: 'text/javascript', headers: HEADERS });
  });
  await bench.tab('Cross-check');
  await bench.page.click('#check-start');
  expect(await bench.text('.verdict')).toMatch(/^Failed/);
  expect((await bench.row('Relative L1 difference'))[0]).toBeGreaterThan(1e-3);
  await bench.page.unrouteAll();

  await bench.go(linkTo(small('bump', 10, { scheme: 'first-order', time: { end: 500, dt: 1 } })));
  await bench.tick('Full speed');
  await bench.press('Run');
  expect(await bench.text('#notices .error')).toMatch(/blew up at t = \d+/);
  await bench.press('Reset');
  expect(await bench.row('Minimum')).toEqual([0]);
});

test('the page answers while a large mesh is made, and cancelling keeps the run', async () => {
  const bench = await open(linkTo(small('bump', 10)));
  const { page } = bench;
  await bench.press('Step');
  await page.selectOption('#size', '2000');
  await page.getByText('Preparing 16,000,000 cells').waitFor();
  await bench.press('Cancel');
  expect(await page.inputValue('#size')).toBe('10');
  expect(JSON.parse(await bench.caseText()).mesh.n).toBe(10);
  await bench.press('Step');
  expect(await bench.summary()).toMatchObject({ cells: 400, steps: 2 });
});

test('it works from the keyboard, and fits a phone in the dark', { tags: 'long' }, async () => {
  const bench = await open(linkTo(small('bump', 10)), {
    viewport: { width: 390, height: 844 },
    colorScheme: 'dark',
  });
  const { page } = bench;
  const keys = async (...names) => {
    for (const name of names) await page.keyboard.press(name);
  };
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  expect(Math.max(...(await bench.pixels()).at(2, 2))).toBeLessThan(50);
  await bench.press('Dark theme');
  expect((await bench.pixels()).at(2, 2)).toEqual([255, 255, 255]);

  await page.reload();
  await bench.idle();
  await keys('Tab', 'Enter', 'Tab', 'Enter');
  await bench.idle();
  expect(await bench.number('#steps')).toBe(1);
  await keys('Tab', 'Tab', 'Tab', '.', '+', 'ArrowLeft');
  await bench.idle();
  expect(await bench.number('#steps')).toBe(2);
  expect(await bench.number('#readout')).toBeLessThan(0.45);
  await keys('Space');
  await page.waitForFunction(() => Number(document.getElementById('steps').textContent) > 2);
  await keys('Space');
  await bench.idle();
  expect(await bench.number('#time')).toBeLessThan(6);
  await page.getByRole('tab', { name: 'Figures' }).focus();
  await keys('ArrowRight');
  await page.getByRole('textbox', { name: 'Case file' }).waitFor();
  await bench.press('Cases');
  expect(await page.getByRole('link', { name: 'River plume' }).isVisible()).toBe(true);
});

test('the built site runs from a sub-path of a server that sends no special headers, with threads', async () => {
  const types = {
    '.html': 'text/html',
    '.js': 'text/javascript',
    '.css': 'text/css',
    '.svg': 'image/svg+xml',
    '.png': 'image/png',
  };
  const server = createServer(({ url }, response) => {
    const name = /^\/some\/where\/([\w./-]*)$/.exec(url)?.[1].replace(/^$/, 'index.html');
    if (!name) response.writeHead(404).end();
    else
      response
        .writeHead(200, { 'Content-Type': types[extname(name)] })
        .end(readFileSync(packageFile(`dist/web/${name}`)));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => server.close());
  const bench = await open(`http://127.0.0.1:${server.address().port}/some/where/#case=three-bodies`);
  await bench.press('Step');
  expect(await bench.number('#steps')).toBe(1);
  expect(await bench.page.evaluate(() => crossOriginIsolated)).toBe(true);
  expect(await bench.text('#machine')).toContain(availableParallelism() > 1 ? 'threads' : 'thread');
});
