// The commands and figures of docs/tutorial.md, and data through the command line.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder, trislope } from '../support/cli.ts';
import { solve } from '../support/runs.ts';
import { frameFiles, square, still } from './support.ts';

const text = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');

test('the tutorial shows the case that ships, and its release passes each probe in turn', async () => {
  const shipped = text('cases/outfall.jsonc');
  expect(text('docs/tutorial.md')).toContain(shipped.slice(shipped.indexOf('  "constants"')));
  const cwd = scratchFolder();
  const { stdout, stderr } = await trislope(['run', 'outfall', '--out', 'out', '--json', '--threads', '1'], {
    cwd,
  });
  expect(stderr).toContain('not divergence-free');
  const { budget, fields } = JSON.parse(stdout);

  // What is left of each second's release after its decay.
  const rows = text('cases/data/release.csv')
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => row.split(',').map(Number));
  let left = 0;
  rows.slice(1).forEach(([to, last], i) => {
    const [from, first] = rows[i];
    for (let t = 60 * from + 0.5; t < 60 * to; t++) {
      left +=
        (first + ((last - first) * (t / 60 - from)) / (to - from)) * 0.5 ** ((4 * 3600 - t) / (6 * 3600));
    }
  });
  expect(Math.abs(budget.u.final / left - 1)).toBeLessThan(1e-4);
  // The stages of `bounded` are third order in time.
  expect((await solve('outfall', { scheme: 'bounded' })).budget.u.final / left).toBeCloseTo(1, 5);
  expect(fields.u.min).toBeGreaterThan(-1e-7);

  const series = readFileSync(join(cwd, 'out/probes.csv'), 'utf8').trim().split('\n').slice(1);
  const peakRow = (column) => {
    const values = series.map((row) => Number(row.split(',')[column]));
    return values.indexOf(Math.max(...values));
  };
  expect(peakRow(1)).toBeLessThan(peakRow(2));
  expect(peakRow(2)).toBeLessThan(peakRow(3));
  for (const picture of ['u.png', 'probes-u.png']) {
    expect(readFileSync(join(cwd, 'out', picture), 'latin1').slice(1, 4)).toBe('PNG');
  }
});

test('a run does not resume once a frame of its data has changed', async () => {
  const files = frameFiles(square(), [0, 0.5, 1], (_x, _y, t) => [t, 0, 0]);
  const spec = still({ equation: { type: 'advection', velocity: { file: 'flow.pvd' } } });
  const cwd = scratchFolder({ ...files, 'case.json': spec });
  const run = (...flags) =>
    trislope(['run', 'case.json', '--out', 'out', '--backend', 'reference', ...flags], { cwd });
  await run('--steps', '5');
  writeFileSync(join(cwd, 'flow-2.vtu'), files['flow-1.vtu']);
  expect((await run('--resume')).stderr).toContain('flow-2.vtu has changed');
});
