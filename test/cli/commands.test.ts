import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { program } from '../../src/cli/commands.ts';
import { clearProgress, progressBar } from '../../src/cli/terminal.ts';
import { packageFile } from '../../src/node/package.ts';
import { scratchFolder, trislope } from '../support/cli.ts';

const WAVE = {
  mesh: { generate: 'scottish', n: 4 },
  equation: { type: 'advection', velocity: [1, 0] },
  initial: { u: 'sin(2 * pi * x)' },
  boundaries: { left: { type: 'periodic', with: 'right' }, '*': { type: 'wall' } },
  time: { end: 0.1 },
};

test('verify passes in f32, and fails with status 1 on a tolerance that f32 cannot meet', async () => {
  const verify = (...flags) => trislope(['verify', 'bump', '--n', 5, '--steps', 20, ...flags]);
  const [passed, failed] = await Promise.all([
    verify('--backend', 'gpu', '--json'),
    verify('--backend', 'gpu', '--tolerance', 1e-12),
  ]);
  expect(passed).toMatchObject({ status: 0, json: { backend: 'gpu', steps: 20, passed: true } });
  expect(passed.json.relativeL1).toBeGreaterThan(0);
  expect(failed).toMatchObject({ status: 1, stdout: expect.stringContaining('FAILED') });
});

describe('converge', () => {
  test('finds orders one and two against an exact solution', async () => {
    const cwd = scratchFolder({ 'wave.json': { ...WAVE, exact: { u: 'sin(2 * pi * (x - t))' } } });
    const flags = ['--n', '32,16', '--scheme', 'first-order,monoslope-unlimited-m', '--out', 'study'];
    const { stdout } = await trislope(['converge', 'wave.json', ...flags], { cwd });
    const { rows } = JSON.parse(readFileSync(join(cwd, 'study', 'convergence.json')));
    expect(rows.map(({ cells }) => cells)).toEqual([1024, 4096, 1024, 4096]);
    expect(Math.abs(rows[1].l1Order - 1)).toBeLessThan(0.1);
    expect(Math.abs(rows[3].l1Order - 2)).toBeLessThan(0.1);
    expect(stdout).toMatch(
      new RegExp(`first-order +\\d\\.\\d\\de-02 +${rows[1].l1Order.toFixed(2)} +\\d\\.\\d\\de-0\\d\\n`),
    );
    expect(readdirSync(join(cwd, 'study'))).toEqual([
      'convergence.csv',
      'convergence.json',
      'convergence.png',
    ]);
    expect(await trislope(['converge', 'wave.json', ...flags], { cwd })).toMatchObject({ status: 2 });
  });

  test('compares each mesh with its refinement where there is no exact solution', async () => {
    const cwd = scratchFolder({ 'wave.json': WAVE });
    const flags = ['--refine', '2,3,4', '--scheme', 'first-order', '--no-output', '--json'];
    const { json } = await trislope(['converge', 'wave.json', ...flags], { cwd });
    expect(json).toMatchObject({ against: 'finer', rows: [{ cells: 1024 }, { cells: 4096 }] });
    expect(Math.abs(json.rows[1].l1Order - 1)).toBeLessThan(0.15);
    expect(readdirSync(cwd)).toEqual(['wave.json']);
  });
});

test('mesh describes a case, and converts it to files that describe the same', async () => {
  const cwd = scratchFolder({
    'box.json': { ...WAVE, mesh: { generate: 'diagonal', n: [3, 2], box: [10, 50, 10.02, 50.01] } },
  });
  const mesh = (...args) => trislope(['mesh', ...args, '--json'], { cwd });
  const counts = {
    cells: 12,
    vertices: 12,
    boundaryEdges: 10,
    boundaries: { left: 2, right: 2, bottom: 3, top: 3 },
  };
  expect((await mesh('box.json', '--out', 'a/box.msh')).json).toMatchObject({
    ...counts,
    area: expect.closeTo(2e-4, 12),
  });
  await mesh('a/box.msh', '--project', 'local', '--out', 'b');
  expect([...readdirSync(join(cwd, 'a')), ...readdirSync(join(cwd, 'b'))]).toEqual([
    'box.msh',
    'box.msh.png',
    'mesh.msh',
    'mesh.png',
    'mesh.vtu',
  ]);
  const { json } = await mesh('b/mesh.vtu');
  expect(json).toMatchObject(counts);
  // At 50° north, a degree of WGS 84 is 71,696 m eastwards and 111,229 m northwards.
  expect(json.area / (2e-4 * 71_696 * 111_229)).toBeCloseTo(1, 2);
  expect(await mesh('a/box.msh', '--out', 'a/box.msh')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--overwrite'),
  });
});

test('list names every case, the schemes and the back ends', async () => {
  const { json } = await trislope(['list', '--json']);
  const files = readdirSync(packageFile('cases')).filter((name) => name.endsWith('.jsonc'));
  expect(json.cases.map(({ name }) => `${name}.jsonc`).sort()).toEqual(files.sort());
  expect(json.schemes).toContainEqual(expect.objectContaining({ name: 'bounded', keepsBounds: true }));
  expect(json.backends).toMatchObject(
    ['gpu', 'simd', 'reference'].map((name) => ({ name, available: true })),
  );
});

test('the manual has every flag of the commands that it covers', () => {
  const manual = ['commands', 'verify']
    .map((page) => readFileSync(packageFile(`docs/${page}.md`), 'utf8'))
    .join();
  const covered = program.commands.filter((command) => !['bench', 'serve'].includes(command.name()));
  for (const { options } of covered)
    for (const { long } of options) expect(manual).toMatch(new RegExp(`\`${long}[ \`]`));
});

test('the progress bar estimates the time left, from where a resumed run started', () => {
  const now = vi.spyOn(performance, 'now').mockReturnValue(0);
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  const { isTTY } = process.stderr;
  onTestFinished(() => {
    clearProgress();
    process.stderr.isTTY = isTTY;
    vi.restoreAllMocks();
  });
  const show = progressBar(0.5);
  now.mockReturnValue(30_000);
  process.stderr.isTTY = false;
  show(0.625, 'step 9');
  expect(write).not.toHaveBeenCalled();
  process.stderr.isTTY = true;
  show(0.625, 'step 9');
  expect(write.mock.calls[0][0]).toMatch(/█{15}░{9} +62 % +1 min 30 s left +step 9$/);
});
