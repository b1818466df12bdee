/** @module-tag slow */
// Users' own cases, meshes, data and links.
import { expect, test } from 'vitest';
import { writeGmsh } from '../../src/formats/mesh/write-gmsh.ts';
import { generate } from '../../src/mesh/build/generators.ts';
import { drop, linkTo, variantOf, workbenchTests } from './support.ts';

const open = workbenchTests({ webgpu: false });
const BUMP = variantOf('bump', { mesh: { generate: 'scottish', n: 10 } });
const MARK = '.cm-lintRange-error';
const MARKUP = '<img src=x onerror=alert(1)><script>alert(2)</script>';

function meshWith(inletName) {
  const mesh = generate('diagonal', 8, 4, [10, 0, 14, 2]);
  const boundaries = new Map(
    [...mesh.boundaries].map(([name, edges]) => [name === 'left' ? inletName : name, edges]),
  );
  return new TextDecoder().decode(writeGmsh({ ...mesh, boundaries }));
}

test('a dropped mesh gets a case; a dropped case asks for its data', async () => {
  const bench = await open(linkTo(BUMP));
  const { page } = bench;
  await drop(bench, { 'channel.msh': meshWith('inlet') });
  await page.getByRole('heading', { name: 'channel.msh' }).waitFor();
  await bench.idle();
  expect(await bench.number('#machine')).toBe(64);

  const spec = {
    mesh: 'meshes/channel.msh',
    equation: { type: 'advection', velocity: [1, 0] },
    initial: { u: 0 },
    boundaries: { inlet: { type: 'open', u: { file: 'data/inflow.csv' } }, '*': { type: 'open' } },
    time: { end: 1 },
  };
  await page.setInputFiles('#files', {
    name: 'mine.json',
    mimeType: 'text/plain',
    buffer: Buffer.from(JSON.stringify(spec)),
  });
  expect(await bench.text('#notices .error')).toContain('The file "data/inflow.csv" is needed');
  await drop(bench, { 'inflow.csv': 'time,u\n0,0\n1,3\n' });
  await page.getByRole('heading', { name: 'mine' }).waitFor();
  await bench.tick('Full speed');
  await bench.press('Run');
  // An inflow of 3t, at unit speed, over a width of 2.
  expect((await bench.summary()).budget.u.final).toBeCloseTo(3, 4);

  await drop(bench, { 'broken.msh': meshWith('inlet').slice(0, 900) });
  expect(await bench.text('#notices .error')).toMatch(/^broken.msh, line \d+/);
  expect(await bench.number('#time')).toBe(1);
});

test('mistakes are marked in place and lose nothing, and a link carries the edited case', async () => {
  const bench = await open(linkTo(BUMP), { permissions: ['clipboard-read', 'clipboard-write'] });
  const { page } = bench;
  await bench.press('Step');
  await bench.tab('Case');
  const text = await bench.caseText();
  await bench.type(text.replace('"initial"', '"exact2": 1, "initial"'));
  expect(await bench.text(MARK)).toBe('"exact2"');
  expect(await bench.text('#case-error')).toContain('Did you mean "exact"?');

  await bench.type(text.replace('"u": "bump"', '"u": "2 * bunp"'));
  await expect.poll(() => bench.text(MARK), { timeout: 10_000 }).toBe('bunp');
  await page.keyboard.press('Control+Enter');
  await bench.idle();
  expect(await bench.text('#case-error')).toMatch(/^Line \d+: initial.u.*Did you mean "bump"/s);
  expect(await bench.summary()).toMatchObject({ steps: 1 });

  const edited = `// Größer\n${text.replace('"u": "bump"', '"u": "bump + 2"')}`;
  await bench.type(edited);
  await bench.press('Apply');
  expect(await page.isVisible('#case-error')).toBe(false);
  await bench.press('Copy link');
  const other = await open(await page.evaluate(() => navigator.clipboard.readText()));
  expect(await other.caseText()).toBe(edited);
  expect(await other.row('Minimum')).toEqual([2]);

  await bench.pick('Rotating cylinder');
  await page.goBack();
  await expect.poll(() => bench.caseText(), { timeout: 10_000 }).toBe(edited);
});

test('markup in a link or a mesh is shown as text', async () => {
  const bench = await open(
    linkTo({ ...BUMP, title: MARKUP, description: MARKUP, probes: { [MARKUP]: [0.5, 0.4] } }),
  );
  const { page } = bench;
  page.on('dialog', (dialog) => bench.problems.push(dialog.message()));
  const elements = () => page.locator('img:not(#gallery img), script').count();
  expect([await bench.text('h1'), await bench.text('#description')]).toEqual([MARKUP, MARKUP]);
  expect(await bench.text('#probe-chart .u-legend')).toBe(MARKUP);
  expect(await elements(), 'the logo and the page’s own script').toBe(2);

  await bench.go(linkTo({ ...BUMP, initial: { u: MARKUP } }));
  expect(await bench.text(`.cm-line:has(${MARK})`)).toContain(MARKUP);
  await drop(bench, { 'a<b>.msh': meshWith(MARKUP) });
  await page.getByRole('heading', { name: 'a<b>.msh' }).waitFor();
  await bench.type(JSON.stringify({ ...BUMP, mesh: 'a<b>.msh', boundaries: { top: { type: 'wall' } } }));
  await bench.press('Apply');
  expect(await bench.text('#notices .error')).toContain(MARKUP);
  expect(await elements()).toBe(2);
});

test('a link asks before it builds a huge mesh, and a damaged one says so', { tags: 'long' }, async () => {
  const bench = await open('#v1=400.eNqrVspLzE1V');
  const { page } = bench;
  await page.getByText('This link is damaged or cut short').waitFor();
  expect(await bench.text('h1')).toBe('Three bodies');
  const huge = [
    [{ generate: 'scottish', n: '30 * 100' }, '36,000,000'],
    [{ generate: 'diagonal', n: 2, refine: 10 }, '8,388,608'],
    [
      {
        outline: [
          [0, 0],
          [1, 0],
          [0, 1],
        ],
        size: 0.0005,
      },
      '4,6',
    ],
  ];
  for (const [mesh, cells] of huge) {
    await bench.go(linkTo({ ...BUMP, mesh }));
    expect(await page.getByRole('dialog').textContent()).toContain(`at least ${cells}`);
    await bench.press('Not now');
    expect(await bench.number('#machine')).toBe(40_000);
  }
  await bench.choose('scheme', 'first-order');
  await bench.press('Not now');
  await bench.go(
    linkTo({
      ...BUMP,
      scheme: 'first-order',
      exact: undefined,
      initial: { u: 1 },
      mesh: { generate: 'diagonal', n: 501 },
    }),
  );
  await page.getByRole('button', { name: 'Build the mesh' }).click();
  await page.getByText('502,002 cells on simd').waitFor({ state: 'attached' });
});
