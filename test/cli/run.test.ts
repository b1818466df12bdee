import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { readPvd } from '../../src/formats/mesh/pvd.ts';
import { readMesh } from '../../src/formats/mesh/read-mesh.ts';
import { readFromDisk } from '../../src/node/files.ts';
import { scratchFolder, trislope } from '../support/cli.ts';
import { contentsOf } from '../support/resume.ts';

/** A front that enters on the left at speed 2 brings in 2 × 3 of u in unit time, and has crossed by t = 1. */
const FRONT = {
  mesh: { generate: 'delaunay', n: 8 },
  equation: { type: 'advection', velocity: [2, 0] },
  initial: { u: 'x * y' },
  boundaries: { left: { type: 'open', u: 3 }, right: { type: 'open' }, '*': { type: 'wall' } },
  time: { end: 2 },
  exact: { u: 3 },
  probes: { 'gauge, east': [0.9, 0.5] },
  output: { every: 0.5 },
};

const readCsv = (path) =>
  Papa.parse(readFileSync(path, 'utf8'), { header: true, dynamicTyping: true, skipEmptyLines: true }).data;

test('run writes frames, series, pictures and a summary', async () => {
  const cwd = scratchFolder({ 'front.json': FRONT });
  const [{ json, stderr, status }, quiet] = await Promise.all([
    trislope(['run', 'front.json', '--json'], { cwd }),
    trislope(['run', 'front.json', '--json', '--no-output'], { cwd }),
  ]);
  expect([status, stderr]).toEqual([0, '']);
  expect(json).toMatchObject({ scheme: 'bounded', time: 2, stages: 3 * json.steps, status: 'finished' });
  expect(json.fields.u.l1).toBeLessThan(1e-5);
  expect(quiet.json).toMatchObject({ fields: json.fields, budget: json.budget, steps: json.steps });
  expect(readdirSync(join(cwd, 'results'))).toEqual(['front-001']);

  const at = (name) => join(cwd, json.folder, name);
  expect({ ...JSON.parse(readFileSync(at('summary.json'))), folder: json.folder }).toEqual(json);
  for (const name of ['u.png', 'probes-u.png'])
    expect(decode(readFileSync(at(name))).width).toBeGreaterThan(500);

  const frames = readPvd(readFileSync(at('frames.pvd')), at('frames.pvd'));
  expect(frames.map(({ time }) => time)).toEqual([0, 0.5, 1, 1.5, 2]);
  const { points, triangles, cellData } = await readMesh(frames[0].parts[0], readFromDisk);
  const centre = (cell, axis) =>
    triangles.subarray(3 * cell, 3 * cell + 3).reduce((sum, p) => sum + points[2 * p + axis] / 3, 0);
  expect(cellData.get('u').values).toHaveLength(json.cells);
  for (const [cell, u] of cellData.get('u').values.entries())
    expect(u).toBeCloseTo(centre(cell, 0) * centre(cell, 1), 6);

  const probes = readCsv(at('probes.csv'));
  expect(probes.length).toBeGreaterThan(frames.length);
  expect(probes.at(-1)).toEqual({ time: 2, 'gauge, east.u': json.probes['gauge, east'].u });
  const discharge = readCsv(at('discharge.csv'));
  expect(discharge.map(({ time }) => time)).toEqual(probes.map(({ time }) => time));
  for (const row of discharge.slice(1)) {
    expect(row['left.u.rate']).toBeCloseTo(6, 2);
    expect(row['left.u.total']).toBeCloseTo(6 * row.time, 4);
    expect(row['top.u.total']).toBe(0);
  }
  expect(discharge.at(-1)['right.u.rate']).toBeCloseTo(-6, 2);
});

test('each run gets a new folder, and --resume finds the latest', { tags: 'long' }, async () => {
  const cwd = scratchFolder();
  const run = (...flags) => trislope(['run', 'bump', '--n', 4, ...flags], { cwd });
  const first = await run('--resume', '--steps', 1);
  expect(first.stderr).toContain('no checkpoint yet');
  expect(first.stdout).toContain(`Picture: ${join('results', 'bump-001', 'u.png')}`);
  await run('--steps', 2);
  const resumed = await run('--resume', '--end', 'pi / 2', '--json');
  expect(resumed.stderr).toContain('step 2.');
  expect(resumed.json).toMatchObject({ cells: 64, time: Math.PI / 2, folder: join('results', 'bump-002') });
});

test("earlier results are replaced only when asked, and the user's own files never", async () => {
  const cwd = scratchFolder({ 'front.json': FRONT, 'sketch.png': 'mine' });
  const run = (...flags) => trislope(['run', 'front.json', '--out', '.', ...flags], { cwd });
  writeFileSync(join(cwd, 'probes.csv'), 'mine');
  expect(await run('--resume')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('holds probes.csv but no checkpoint'),
  });
  await run('--overwrite');
  const before = contentsOf(cwd);
  expect(await run()).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/earlier results.*--resume.*--overwrite/),
  });
  expect(await run('--overwrite', '--backend', 'none')).toMatchObject({ status: 2 });
  expect(contentsOf(cwd)).toEqual(before);

  await trislope(['run', 'bump', '--n', 2, '--out', '.', '--overwrite'], { cwd });
  expect(readdirSync(cwd).filter((name) => /^(frame-|probes|sketch)/.test(name))).toEqual([
    'frame-00000.vtu',
    'frame-00001.vtu',
    'sketch.png',
  ]);
});

test('a folder that cannot be made is one clear error', async () => {
  const cwd = scratchFolder({ taken: '' });
  const { status, stderr } = await trislope(['run', 'bump', '--n', 2, '--out', 'taken/out'], { cwd });
  expect(status).toBe(1);
  expect(stderr).toBe('error: taken/out: cannot be written: a part of the path is a file, not a folder.\n');
});
