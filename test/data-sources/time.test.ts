import { describe, expect, test, vi } from 'vitest';
import { nodePlatform } from '../../src/node/platform.ts';
import { createBackend } from '../../src/run/choose-backend.ts';
import { Run } from '../../src/run/run.ts';
import { crossCheck, prepare, solve } from '../support/runs.ts';
import { frameFiles, readerOf, square, still } from './support.ts';

describe('a CSV series', () => {
  const readFile = readerOf({ 'q.csv': 'time,rate,other\n0,0,1\n0.5,4,1\n1,2,1' });
  const released = async (end, extend) => {
    const rate = { file: 'q.csv', column: 'rate', extend };
    const equation = { type: 'advection', velocity: [0, 0], pointSources: [{ at: [0.5, 0.5], rate }] };
    return (await solve(still({ equation, time: { end, dt: 0.05 } }), { readFile, backend: 'reference' }))
      .budget.u.final;
  };

  test('is linear between its rows', async () => expect(await released(1)).toBeCloseTo(2.5, 5));
  test('holds its last value', async () => expect(await released(2, 'hold')).toBeCloseTo(4.5, 5));
  // The jump at t = 1 costs a sixth of one step's release.
  test('repeats', async () => expect(await released(1.5, 'repeat')).toBeCloseTo(3.5, 1));
  test('must otherwise last as long as the run', async () => {
    await expect(released(2)).rejects.toThrow(
      /rate: q.csv lasts from t = 0 to 1, but the run from 0 to 2.*"extend"/,
    );
  });
});

describe('a PVD series', () => {
  const times = [0, 0.3, 0.45, 0.8, 1];
  const speeds = [1, -0.5, 2, 0, 1.5];
  const files = frameFiles(square(), times, (x, y, t) =>
    [0.5 - y, x - 0.5, 0].map((v) => v * speeds[times.indexOf(t)]),
  );
  const readFile = readerOf({
    ...files,
    'speed.csv': `t,s\n${times.map((t, i) => [t, speeds[i]]).join('\n')}`,
  });
  const turning = (velocity, change) =>
    still({ equation: { type: 'advection', velocity }, initial: { u: 'exp(-9 * (x - 0.6)^2)' }, ...change });
  const repeating = turning(
    { file: 'flow.pvd', extend: 'repeat' },
    { time: { end: 1.4, integrator: 'ssp-rk2' } },
  );
  const begin = (setup, backend, snapshot) =>
    Run.start(setup, () => createBackend(setup.problem, { backend, threads: 1 }, nodePlatform), snapshot);
  const finish = async (run) => {
    await run.advance();
    return run.backend.read('state').finally(() => run.dispose());
  };

  test.each([
    [1, undefined, 'diagonal'],
    [1.5, 'hold', 'delaunay'],
  ])('to t = %s (%s) is the flow that is linear between its frames', async (end, extend, generate) => {
    const change = { mesh: { generate, n: 6 }, time: { end, dt: 0.01 } };
    const constants = { s: { file: 'speed.csv', extend } };
    const framed = await solve(turning({ file: 'flow.pvd', extend }, change), { readFile });
    const scaled = await solve(turning(['s * (0.5 - y)', 's * (x - 0.5)'], { ...change, constants }), {
      readFile,
    });
    expect(Math.max(...framed.values.u.map((u, i) => Math.abs(u - scaled.values.u[i])))).toBeLessThan(2e-6);
  });

  test.each(['swept', 'swept-cubic'])(
    '%s follows it as it does the same flow in formulas',
    async (scheme) => {
      const change = { scheme, time: { end: 1, dt: 0.01 } };
      const backend = 'reference';
      const framed = await solve(turning({ file: 'flow.pvd' }, change), { readFile, backend });
      const formulas = turning(['s * (0.5 - y)', 's * (x - 0.5)'], {
        ...change,
        constants: { s: { file: 'speed.csv' } },
      });
      const scaled = await solve(formulas, { readFile, backend });
      expect((await crossCheck(turning({ file: 'flow.pvd' }, change), { readFile })).passed).toBe(true);
      expect(Math.max(...framed.values.u.map((u, i) => Math.abs(u - scaled.values.u[i])))).toBeLessThan(2e-6);
    },
  );

  test('a new frame reloads the tables of frames, and leaves the others', async () => {
    const run = await begin(await prepare(turning({ file: 'flow.pvd' }), { readFile }), 'simd');
    const tables = Object.entries(run.backend.engine.program.method.tables);
    const fills = tables.map(([name, table]) => [name, vi.spyOn(table, 'fill')]);
    await finish(run);
    const reloaded = fills.filter(([, fill]) => fill.mock.calls.length > 0).map(([name]) => name);
    expect(tables.length).toBeGreaterThan(3);
    expect(reloaded).toEqual(['cellFrames', 'edgeFrames']);
  });

  test('runs land on its times, through repeats too', async () => {
    const run = await begin(await prepare(repeating, { readFile }), 'simd');
    const landed = [];
    run.clock.onStep = () => landed.push(run.time);
    await finish(run);
    expect(landed).toEqual(expect.arrayContaining([...times.slice(1), 1.3, 1.4]));
  });

  test('gpu agrees with the reference', async () => {
    const verdict = await crossCheck(repeating, { readFile, backend: 'gpu' });
    expect(verdict.relativeL1).toBeLessThan(2e-6);
  });

  test.each(['simd', 'reference'])(
    '%s resumes bit for bit, while other runs share the frames',
    async (backend) => {
      const setup = await prepare(repeating, { readFile });
      const whole = await finish(await begin(setup, backend));
      const run = await begin(setup, backend);
      const resumed = [];
      for (const steps of [10, 21, 33]) {
        await run.advance({ steps });
        resumed.push(await begin(setup, backend, await run.snapshot()));
      }
      const afresh = await begin(await prepare(repeating, { readFile }), backend, await run.snapshot());
      expect(run.time).toBeLessThan(1.4);
      for (const state of await Promise.all([run, afresh, ...resumed].map(finish)))
        expect(state).toEqual(whole);
    },
  );

  test('only the frames that the run needs are read, and all of them before it starts', async () => {
    const { 'flow-3.vtu': _, ...lacking } = files;
    const until = (end) =>
      prepare(turning({ file: 'flow.pvd' }, { time: { end } }), { readFile: readerOf(lacking) });
    expect(Object.keys((await until(0.45)).dataChecksums)).toEqual([
      'flow.pvd',
      'flow-0.vtu',
      'flow-1.vtu',
      'flow-2.vtu',
    ]);
    await expect(until(0.5)).rejects.toThrow('flow-3.vtu: there is no such file');
  });

  test('a frame that changes during the run stops it', async () => {
    const changing = { ...files };
    const run = await begin(
      await prepare(turning({ file: 'flow.pvd' }), { readFile: readerOf(changing) }),
      'reference',
    );
    changing['flow-2.vtu'] = files['flow-3.vtu'];
    await expect(run.advance()).rejects.toThrow('flow-2.vtu: the file has changed');
    expect(run.time).toBe(0.3);
  });
});
