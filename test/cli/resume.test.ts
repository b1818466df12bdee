/** @module-tag slow */
import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { readPvd } from '../../src/formats/mesh/pvd.ts';
import { commandFile, scratchFolder, startTrislope, trislope } from '../support/cli.ts';
import { CHANNEL, contentsOf, killAndResume } from '../support/resume.ts';

/** A folder with a case, and ways to run it and to look at the results. */
function workspace(spec = CHANNEL, backend = 'simd') {
  const cwd = scratchFolder({ 'case.json': spec });
  const command = (out, flags) => [
    'run',
    'case.json',
    '--backend',
    backend,
    '--json',
    '--out',
    out,
    ...flags,
  ];
  return {
    cwd,
    run: (out, ...flags) => trislope(command(out, flags), { cwd }),
    start: (out, ...flags) => startTrislope(command(out, flags), { cwd }),
    change: (keys) => writeFileSync(join(cwd, 'case.json'), JSON.stringify({ ...spec, ...keys })),
    contents: (out) => contentsOf(join(cwd, out)),
    frameTimes: (out) =>
      readPvd(readFileSync(join(cwd, out, 'frames.pvd')), 'frames.pvd').map(({ time }) => time),
  };
}

test.each(['simd', 'gpu', 'reference'])(
  '--steps then --resume gives the files of one whole run on %s',
  async (backend) => {
    const { run, contents, frameTimes } = workspace(CHANNEL, backend);
    const [whole, stopped] = await Promise.all([run('whole'), run('parts', '--steps', 45)]);
    expect(stopped.json).toMatchObject({ status: 'stopped', steps: 45 });
    expect(frameTimes('parts').at(-1)).toBe(stopped.json.time);
    const resumed = await run('parts', '--resume');
    expect(resumed.stderr).toContain('step 45');
    expect(resumed.json).toMatchObject({ status: 'finished', steps: whole.json.steps });
    expect(contents('parts')).toEqual(contents('whole'));
    expect(frameTimes('parts')).toEqual([0, 0.25, 0.5, 0.75, 1]);
  },
);

test('a run resumes on another back end, to a later end, and without frames that were deleted', async () => {
  const { run, change, cwd, frameTimes } = workspace();
  const [whole] = await Promise.all([run('whole', '--end', 1.5), run('parts', '--backend', 'reference')]);
  rmSync(join(cwd, 'parts', 'frame-00001.vtu'));
  change({ constants: { speed: 1, finish: 1.5 } });
  const { json } = await run('parts', '--resume');
  expect(json).toMatchObject({ backend: 'simd', time: 1.5 });
  expect(json.probes.middle.u).toBeCloseTo(whole.json.probes.middle.u, 4);
  expect(json.budget.u.residual).toBeLessThan(1e-6);
  expect(frameTimes('parts')).toEqual([0, 0.5, 0.75, 1, 1.25, 1.5]);
});

test('resuming a finished run changes nothing', async () => {
  const { run, contents } = workspace(CHANNEL, 'reference');
  await run('out');
  const before = contents('out');
  expect(await run('out', '--resume')).toMatchObject({
    status: 0,
    json: { step: { cell: expect.any(Number) } },
  });
  expect(contents('out')).toEqual(before);
});

test('a killed run resumes to the same bits', { tags: 'long' }, async () => {
  const moments = [-1, 0.4, 0.9].map((share) => ({ share, delayMs: 3 }));
  const steps = await killAndResume({ ...CHANNEL, time: { end: 3 } }, 'simd', moments);
  expect(steps.map((step) => step > 0)).toEqual([false, true, true]);
});

// Windows has no signals to send, and no limit on file size to set.
const onPosix = test.skipIf(process.platform === 'win32');

onPosix.each([
  ['SIGINT', 130],
  ['SIGTERM', 143],
])('%s saves the state that the run has reached', async (signal, status) => {
  const { start, run, cwd } = workspace(
    { ...CHANNEL, time: { end: 1e6 }, output: { every: 1 } },
    'reference',
  );
  const { child, finished } = start('out');
  await vi.waitUntil(() => existsSync(join(cwd, 'out', 'frame-00001.vtu')), {
    timeout: 60_000,
    interval: 10,
  });
  child.kill(signal);
  child.kill(signal);
  const interrupted = await finished;
  expect(interrupted).toMatchObject({ status, json: { status: 'interrupted' } });
  const { steps } = interrupted.json;
  const resumed = await run('out', '--resume', '--steps', steps + 1);
  expect(resumed.stderr).toContain(`step ${steps}.`);
  expect(resumed.json.steps).toBe(steps + 1);
});

test('a different problem is refused with what differs, and nothing is touched', async () => {
  const { run, change, contents } = workspace(CHANNEL, 'reference');
  await run('out', '--steps', 60);
  const before = contents('out');
  const early = await run('out', '--resume', '--end', 0.01);
  expect(early).toMatchObject({ status: 2, stderr: expect.stringContaining('past the end') });
  change({ constants: { speed: 2, finish: 1 }, equation: { ...CHANNEL.equation, flux: 'lax-friedrichs' } });
  const { status, stderr } = await run('out', '--resume', '--n', 7);
  expect(status).toBe(2);
  expect(stderr).toMatch(/mesh was 144 cells .* and is now 196 cells/);
  expect(stderr).toContain('constants.speed was 1 and is now 2');
  expect(stderr).toContain('equation.flux was not given and is now "lax-friedrichs"');
  expect(contents('out')).toEqual(before);
});

test('a blow-up saves the last good state, and the checkpoint before it can be resumed with a shorter step', async () => {
  // A flow that varied in time would have the fixed step cut short to follow it.
  const steady = {
    equation: { type: 'advection', velocity: [1, 0.3] },
    boundaries: { '*': { type: 'open', u: 0 } },
  };
  const unstable = { ...CHANNEL, ...steady, scheme: 'first-order', time: { end: 40, dt: 0.5 }, output: {} };
  const { run, change, cwd, frameTimes } = workspace(unstable);
  const { status, stderr, json } = await run('out');
  expect(status).toBe(1);
  expect(stderr).toMatch(/blew up at t = .* at \(.*\).*\nThe last good state is saved in out/);
  expect(json).toMatchObject({ status: 'failed', fields: { u: { max: expect.any(Number) } } });
  expect(frameTimes('out')).toEqual([0, json.time]);
  const again = await run('out', '--resume');
  expect(again.stderr).toContain(`step ${json.steps}.`);

  copyFileSync(join(cwd, 'out', 'before-blow-up.bin'), join(cwd, 'out', 'checkpoint.bin'));
  change({ time: { end: 1 } });
  const mended = await run('out', '--resume');
  expect(mended.stderr).toContain('time.dt was 0.5 and is now not given');
  expect(mended.json.fields.u.max).toBeLessThanOrEqual(1);
});

onPosix('a write that fails half way leaves the last checkpoint whole', async () => {
  const { run, cwd, contents } = workspace({
    ...CHANNEL,
    mesh: { generate: 'scottish', n: 20 },
    output: { checkpointEvery: 0.1 },
  });
  await Promise.all([run('whole'), run('out', '--steps', 3)]);
  const before = readFileSync(join(cwd, 'out', 'checkpoint.bin'));
  // The limit on file size is below that of a checkpoint, and stands in for a full disk.
  const command = [process.execPath, commandFile(), 'run', 'case.json', '--out', 'out', '--resume'];
  const { status, stderr } = spawnSync('bash', ['-c', 'ulimit -f 12 && exec "$@"', 'bash', ...command], {
    cwd,
    encoding: 'utf8',
  });
  expect(status).toBe(1);
  expect(stderr).toMatch(
    /checkpoint\.bin: cannot be written: it is larger than .* add --resume to carry on\.\n$/,
  );
  expect(readFileSync(join(cwd, 'out', 'checkpoint.bin')).equals(before)).toBe(true);
  await run('out', '--resume');
  expect(contents('out')).toEqual(contents('whole'));
});

test('a second run is refused a folder that is in use, and a killed run does not keep it', {
  tags: 'long',
}, async () => {
  const { start, run, cwd } = workspace(
    { ...CHANNEL, time: { end: 1e6 }, output: { every: 1 } },
    'reference',
  );
  const both = [start('out'), start('out')];
  const refused = await Promise.race(both.map(({ finished }) => finished));
  expect(refused).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/out is in use by another run \(process \d+\)/),
  });
  await vi.waitUntil(() => existsSync(join(cwd, 'out', 'frame-00001.vtu')), {
    timeout: 60_000,
    interval: 10,
  });
  expect((await run('out', '--overwrite')).status).toBe(2);
  for (const { child } of both) child.kill('SIGKILL');
  await Promise.all(both.map(({ finished }) => finished));
  expect((await run('out', '--resume', '--steps', 1)).status).toBe(0);
  expect(readdirSync(join(cwd, 'out')).filter((name) => name.startsWith('.lock'))).toEqual([]);
});
