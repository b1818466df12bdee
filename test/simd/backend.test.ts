import { expect, test } from 'vitest';
import { Program } from '../../src/engine/program.ts';
import { MemoryMap } from '../../src/engine/simd/memory-map.ts';
import { InputError, RunError } from '../../src/errors.ts';
import { simdBackend } from '../../src/methods/kernel-backend.ts';
import { muscl } from '../../src/methods/muscl/muscl.ts';
import { nodeThreads } from '../../src/node/threads.ts';
import { Run } from '../../src/run/run.ts';
import { crossCheck, prepare, start } from '../support/runs.ts';

const bytesOf = (array) => Buffer.from(array.buffer);
const startWith = (setup, count, threads = nodeThreads) =>
  Run.start(setup, () => simdBackend(setup.problem, { wanted: count, threads }));

// The cells do not fill their last vector, and each size gets more variants of the kernels.
test.each([
  ['first-order', [9, 7]],
  ['bounded', [73, 71]],
  ['multislope-van-leer-q', [183, 181]],
])('%s agrees with the reference on %j squares', async (scheme, n) => {
  const change = { mesh: { generate: 'diagonal', n }, initial: { u: 'sin(40 * x) * cos(31 * y)' } };
  const verdict = await crossCheck('bump', { scheme, change, steps: 2, tolerance: 1e-6 });
  expect(verdict).toMatchObject({ backend: 'simd', passed: true });
});

// One thread goes block by block, two also leave an interface, and five sweep the mesh pass by pass.
test.each([
  ['swirl', 'bounded', { generate: 'delaunay', n: 185 }, 'sin(40 * x) * cos(31 * y)'],
  ['bump', 'multislope-van-leer-q', { generate: 'diagonal', n: [191, 181] }, 'sin(40 * x) * cos(31 * y)'],
  ['isentropic-vortex', 'bounded', { generate: 'scottish', n: 130, box: [-5, -5, 5, 5] }],
])('%s with %s does not depend on the number of threads, bit for bit', async (name, scheme, mesh, u) => {
  const setup = await prepare(name, { scheme, change: { mesh, ...(u && { initial: { u } }) } });
  const snapshots = [];
  for (const threads of [1, 2, 5]) {
    const run = await startWith(setup, threads);
    expect(run.backend.threads).toBe(threads);
    await run.advance({ steps: 6 });
    snapshots.push(await run.snapshot());
    run.dispose();
  }
  const [alone, ...others] = snapshots;
  for (const { clock, contents } of others) {
    expect(clock).toEqual(alone.clock);
    expect(bytesOf(contents.state).equals(bytesOf(alone.contents.state))).toBe(true);
    expect(contents.ledger).toEqual(alone.contents.ledger);
  }
});

test('a small mesh starts no threads', async () => {
  const refusing = { cores: 8, start: () => expect.unreachable() };
  const run = await startWith(await prepare('bump'), undefined, refusing);
  expect(run.backend.threads).toBe(1);
});

test.each([
  ['throws', 'throw new Error("out of luck")', 'out of luck'],
  ['exits', 'process.exit(3)', 'code 3'],
])('a worker that %s in the middle of a job is an error, not a hang', async (_, death, reason) => {
  const takeAndDie = `({ board }) => {
    for (;;) for (const job of board.open.keys()) if (Atomics.compareExchange(board.open, job, 1, 0)) ${death};
  }`;
  const mortal = {
    cores: 2,
    start: (_source, data, onDeath) => nodeThreads.start(takeAndDie, data, onDeath),
  };
  const run = await startWith(await prepare('bump', { n: 70, end: 1e6 }), 2, mortal);
  const running = run.advance();
  await expect(running).rejects.toThrow(RunError);
  await expect(running).rejects.toThrow(reason);
});

test('a mesh that cannot fit is refused, with the size that would', async () => {
  const { problem } = await prepare('bump', { n: 4, scheme: 'first-order' });
  const withCells = (cellCount) => ({ ...problem, mesh: { ...problem.mesh, cellCount } });
  const refusal = await simdBackend(withCells(1e8), {}).catch((error) => error);
  expect(refusal).toBeInstanceOf(InputError);
  const fitting = 1e6 * Number(/([\d.]+) million cells would fit/.exec(refusal.message)[1]);
  expect(() => new MemoryMap(new Program(muscl(withCells(fitting))))).not.toThrow();
  expect(() => new MemoryMap(new Program(muscl(withCells(1.01 * fitting))))).toThrow(InputError);
});

test.each([0, 1.5, 1e6])('%d threads are refused', async (threads) => {
  await expect(start('bump', { n: 4, threads })).rejects.toThrow(/threads must be a whole number from 1/);
});
