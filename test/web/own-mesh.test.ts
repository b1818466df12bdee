// The guide to a new mesh, and meshes that are drawn.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { writeGmsh } from '../../src/formats/mesh/write-gmsh.ts';
import { meshOutline } from '../../src/mesh/mesher/index.ts';
import { packageFile } from '../../src/node/package.ts';
import { drop, linkTo, variantOf, workbenchTests } from './support.ts';

const open = workbenchTests({ webgpu: false });
const SMALL = variantOf('partial-dam-break', {
  mesh: { generate: 'scottish', n: 12, box: [0, 0, 200, 200] },
});

test('a dropped bend gets a river through it, and a click turns a boundary', { tags: 'slow' }, async () => {
  const bench = await open(linkTo(SMALL));
  const outline = [
    [0, 0],
    [100, 0],
    [100, 100],
    [80, 100],
    [80, 20],
    [0, 20],
  ];
  await drop(bench, {
    'bend.msh': writeGmsh(meshOutline({ outline, sides: ['3', '3', '2', '3', '3', '1'], size: () => 4 })),
  });
  await bench.page.getByRole('heading', { name: 'Set up your mesh' }).waitFor();
  await bench.idle();
  const types = async () =>
    Object.values(JSON.parse(await bench.caseText()).boundaries).map(({ type }) => type);
  expect(await types()).toEqual(['discharge', 'level', 'wall']);
  const [[cells], [expected]] = [await bench.row('Cells'), await bench.row('Expected steps')];
  expect(cells).toBe(await bench.number('#machine'));
  expect(await bench.text('#guide-facts')).toContain('Limiting cell');

  await bench.stroke(await bench.projection(), [90, 99.5]);
  expect(await types()).toEqual(['discharge', 'wall', 'wall']);
  await bench.page.getByRole('combobox', { name: 'Type of 2' }).selectOption('outflow');
  await bench.idle();
  await bench.tick('Full speed');
  await bench.press('Start it');
  const { steps, fields } = await bench.summary();
  expect(Math.abs(Math.log2(steps / expected))).toBeLessThan(1);
  expect(fields.c.max).toBeGreaterThan(0.5);
});

test('an obstacle joins the case, and a drawn outline is meshed', { tags: 'slow' }, async () => {
  const bench = await open(linkTo(SMALL));
  const at = await bench.projection();
  const area = async () =>
    String(await bench.download('Cell values'))
      .trim()
      .split('\n')
      .slice(1)
      .reduce((sum, line) => sum + Number(line.split(',')[2]), 0);
  await bench.tick('Full speed');
  await bench.press('Obstacle');
  await bench.stroke(at, [130, 40], [170, 40], [170, 90], [130, 90]);
  expect((200 * 200 - (await area())) / (40 * 50)).toBeCloseTo(1, 1);
  await bench.stroke(at, [150, 60]);
  expect(await area()).toBeCloseTo(200 * 200, 6);

  await bench.press('Outline');
  for (const corner of [
    [20, 20],
    [180, 20],
    [20, 120],
    [20, 20],
  ])
    await bench.stroke(at, corner);
  await bench.page.getByRole('heading', { name: 'Set up your mesh' }).waitFor();
  await bench.idle();
  expect((await area()) / ((160 * 100) / 2)).toBeCloseTo(1, 1);
});

test('the vortex street runs, shows its forces, and takes another obstacle', { tags: 'slow' }, async () => {
  const { constants } = variantOf('vortex-street');
  const bench = await open(linkTo(variantOf('vortex-street', { constants: { ...constants, n: 16 } })));
  const at = await bench.projection();
  const drag = async () => {
    for (let step = 0; step < 3; step++) await bench.press('Step');
    return (await bench.summary()).forces.obstacle?.fx;
  };
  const round = await drag();
  expect(round).toBeGreaterThan(0);
  expect(await bench.page.locator('#force-chart').isVisible()).toBe(true);
  expect(String(await bench.download('Forces on boundaries'))).toMatch(/^time,.*obstacle\.fx/);
  await bench.press('Obstacle');
  await bench.stroke(at, [0, 0]);
  expect(await drag()).toBeUndefined();
  await bench.stroke(at, [0, -2], [1, -2], [1, 2], [0, 2]);
  expect(await drag()).toBeGreaterThan(2 * round);
});

test('the page reads the GIS files of a study, and writes its maps', { tags: 'slow' }, async () => {
  const bench = await open(linkTo(SMALL));
  const folder = packageFile('examples/creek');
  const names = readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isFile() ? entry.name : [],
  );
  await drop(bench, Object.fromEntries(names.map((name) => [name, readFileSync(`${folder}/${name}`)])));
  await bench.page.getByRole('heading', { name: /flash flood/, level: 1 }).waitFor();
  await bench.press('Step');
  expect(String((await bench.download('GeoTIFF')).subarray(0, 3))).toBe('II*');
  expect(String((await bench.download('UGRID')).subarray(0, 3))).toBe('CDF');
  const flow = packageFile('test/data/gis/flow-4.nc');
  await drop(bench, { 'flow-4.nc': readFileSync(flow) });
  await bench.page.getByRole('heading', { name: 'flow-4.nc' }).waitFor();
});
