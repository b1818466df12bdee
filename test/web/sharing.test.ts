// The layout, the editor, links and embedding.
import { expect, test } from 'vitest';
import { drop, linkTo, variantOf, workbenchTests } from './support.ts';

const open = workbenchTests({ webgpu: false });
const BUMP = variantOf('bump', { mesh: { generate: 'scottish', n: 10 } });

test('the page opens running, loads nothing large, and has its gallery, equation and manual', async () => {
  const bench = await open(linkTo(BUMP), { viewport: { width: 1366, height: 650 } });
  const { page } = bench;
  for (const [width, height] of [
    [1366, 650],
    [800, 600],
  ]) {
    await page.setViewportSize({ width, height });
    await bench.idle();
    const at = await bench.projection();
    expect(at(1, 0)[0] - at(0, 0)[0]).toBeGreaterThanOrEqual(480);
    expect((await bench.canvas().boundingBox()).y + at(0, 0)[1]).toBeLessThan(height);
  }
  const loaded = await page.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name));
  expect(loaded.filter((name) => /editor|typeset|recording|case-file|geotiff|thumbnails/.test(name))).toEqual(
    [],
  );
  await page.click('#equation-title');
  expect(await bench.text('#typeset .katex-html')).toMatch(/∂t.?u\+∇⋅\(Vu\).?=0/);
  expect(await page.locator('#scheme optgroup[label=Multislope] option').count()).toBeGreaterThan(4);

  await bench.press('Help');
  const [manual] = await Promise.all([
    page.waitForEvent('popup'),
    page.getByRole('link', { name: 'This page in full' }).click(),
  ]);
  expect(await manual.locator('h1').textContent()).toBe('The workbench');
  await manual.close();

  await page.goto(new URL('/', page.url()).href);
  await page.waitForFunction(() => Number(document.getElementById('time').textContent) > 0);
  await page.getByRole('button', { name: 'Cases' }).click();
  await page.waitForFunction(() => document.querySelector('#gallery img').naturalWidth > 0);
});

test('Run applies an edit, undo survives the menus, and the editor completes and explains', {
  tags: 'slow',
}, async () => {
  const bench = await open(linkTo({ ...BUMP, time: { end: 0.2 } }));
  const { page } = bench;
  const original = await bench.caseText();
  const edited = original.replace('omega * (0.5 - y)', '0');
  await bench.type(edited);
  await bench.press('Run');
  await bench.press('Reset');
  expect(await bench.text('#case-state')).toBe('');
  expect(await bench.text('#live')).toContain('the problem has changed');
  await bench.choose('scheme', 'first-order');
  const editor = page.getByRole('textbox', { name: 'Case file' });
  await editor.press('ControlOrMeta+z');
  expect(await bench.caseText()).toBe(edited);
  await editor.press('ControlOrMeta+z');
  expect(await bench.caseText()).toBe(original);

  await bench.type('{ "equation": { "type": "euler", ');
  await page.keyboard.type('"gam');
  await page.locator('.cm-completionInfo', { hasText: 'ratio of specific heats' }).waitFor();
  await page.getByRole('option', { name: 'gamma' }).click();
  expect(await bench.text('.cm-content')).toMatch(/"euler", "gamma": $/);
  await page.locator('.cm-line').getByText('"equation"').hover();
  expect(await bench.text('.cm-tooltip .help')).toMatch(/^The law to solve/);
});

test('a link carries the whole view, an embedded page starts by itself, and a reload keeps files and theme', {
  tags: 'slow',
}, async () => {
  const gas = variantOf('quadrants', { mesh: { generate: 'scottish', n: 8 }, sliders: { gamma: [1.1, 2] } });
  const bench = await open(linkTo(gas), { permissions: ['clipboard-read', 'clipboard-write'] });
  const { page } = bench;
  expect(await bench.text('#live')).not.toContain('Outside initial range');
  await bench.choose('compare', 'first-order');
  await bench.choose('field', 'p');
  await page.locator('#high').fill('3');
  await page.keyboard.press('Enter');
  await bench.choose('field', 'rho');
  await bench.choose('field', 'p');
  expect(await page.inputValue('#high')).toBe('3');
  await bench.choose('colours', 'magma');
  await bench.tick('Schlieren');
  await bench.press('Zoom in');
  await bench.canvas().press('ArrowRight');
  await bench.canvas().hover();
  await bench.press('Copy link');
  const link = await page.evaluate(() => navigator.clipboard.readText());
  const other = await open(link);
  for (const pane of [0, 1]) {
    const [mine, theirs] = [await bench.pixels(pane), await other.pixels(pane)];
    expect(mine.count((pixel, x, y) => String(pixel) !== String(theirs.at(x, y)))).toBe(0);
  }

  await other.page.goto('about:blank');
  await other.page.goto(`${link}&embed&run`);
  await other.page.waitForFunction(() => Number(document.getElementById('time').textContent) > 0);
  expect([
    await other.page.getByRole('slider', { name: 'gamma' }).isVisible(),
    await other.page.isVisible('#scheme'),
  ]).toEqual([true, false]);
  await other.close();

  await drop(bench, {
    'own.json': JSON.stringify({ ...BUMP, exact: undefined, initial: { u: { file: 'u.asc' } } }),
    'u.asc': 'ncols 2\nnrows 2\nxllcorner -1\nyllcorner -1\ncellsize 2\n7 7\n7 7\n',
  });
  await page.getByRole('heading', { name: 'Rotating bump', level: 1 }).waitFor();
  await bench.press('Dark theme');
  await bench.press('Step');
  await page.reload();
  await bench.idle();
  expect(await bench.summary()).toMatchObject({ steps: 1, fields: { u: { max: 7 } } });
  expect(await page.getAttribute('html', 'data-theme')).toBe('dark');
});

test('a convergence study says when a jump holds the order down', { tags: 'slow' }, async () => {
  const bench = await open(linkTo(BUMP));
  for (const [name, hasJump] of [
    ['cylinder', true],
    ['bump', false],
  ]) {
    await bench.go(linkTo(variantOf(name, { mesh: BUMP.mesh, time: { end: 1 } })));
    await bench.tab('Convergence');
    await bench.page.click('#study-start');
    await bench.page.locator('#study-result canvas').waitFor();
    expect((await bench.text('#study-result')).includes('the mark of a jump'), name).toBe(hasJump);
  }
});
