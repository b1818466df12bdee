import { expect, test } from 'vitest';
import { Bindings } from '../../src/engine/gpu/bindings.ts';
import { openAdapter } from '../../src/engine/gpu/device.ts';
import { GpuEngine } from '../../src/engine/gpu/gpu.ts';
import { Program } from '../../src/engine/program.ts';
import { SimdEngine } from '../../src/engine/simd/simd.ts';
import { nodeThreads } from '../../src/node/threads.ts';
import { nodeGpu } from '../../src/node/webgpu.ts';
import { heatMethod } from './heat.ts';

const [DT, STEPS] = [2, 3];
const WAVES = [3, 170, 411];
const create = {
  gpu: async (method) => GpuEngine.create(method, await openAdapter(await nodeGpu())),
  simd: (method, wanted = 1) => SimdEngine.create(method, { wanted, threads: nodeThreads }),
};

/** Each step divides a wave of angle θ by 1 + 4 dt sin²(θ/2). */
const heatAt = (size, steps) => (i) =>
  WAVES.reduce((sum, waves) => {
    const angle = (2 * Math.PI * waves) / size;
    return sum + Math.cos(angle * i + waves) / (1 + 4 * DT * Math.sin(angle / 2) ** 2) ** steps;
  }, 1);

async function solve(engine, size) {
  await engine.write({
    state: Float64Array.from({ length: 2 * size }, (_, i) => (i < size ? heatAt(size, 0)(i) : 0)),
  });
  await engine.advance({ time: 0, dt: DT, count: 0, steps: STEPS, stop: 100 });
  const [state, [turns, ...reduced]] = [await engine.read(['state']), await engine.read(['peak'])];
  engine.dispose();
  return { heat: state.subarray(0, size), passed: state.subarray(size), turns, reduced };
}

test.each(['gpu', 'simd'])(
  'on %s, conjugate gradients give the exact steps, with state on vertices and edges',
  async (name) => {
    const size = 4999;
    const { heat, passed, turns, reduced } = await solve(await create[name](heatMethod(size)), size);
    const worst = (error) => Math.max(...heat.map((_, i) => Math.abs(error(i))));
    expect(worst((i) => heat[i] - heatAt(size, STEPS)(i))).toBeLessThan(2e-6);
    expect(worst((i) => heat[i] - heatAt(size, 0)(i) + passed[i] - passed.at(i - 1))).toBeLessThan(1e-5);
    expect(reduced).toEqual([Math.min(...heat), Math.max(...heat), expect.closeTo(size, 2)]);
    // The loop ends by its test, and not by its limit.
    expect(turns).toBeGreaterThanOrEqual(WAVES.length);
    expect(turns).toBeLessThan(20);
  },
);

test.each(['gpu', 'simd'])('on %s, a loop stops at its limit', async (name) => {
  expect((await solve(await create[name](heatMethod(1000, 2)), 1000)).turns).toBe(2);
});

test('sums and loops give the same bits on any number of threads', async () => {
  const size = 70_001;
  const results = [];
  for (const threads of [1, 2, 5]) {
    const engine = await create.simd(heatMethod(size), threads);
    expect(engine.threads).toBe(threads);
    const { heat, ...rest } = await solve(engine, size);
    results.push({ ...rest, heat: Buffer.from(heat.buffer).toString('base64'), passed: undefined });
  }
  expect(results.map((result) => JSON.stringify(result) === JSON.stringify(results[0]))).toEqual([
    true,
    true,
    true,
  ]);
});

test.each([
  [{ reads: [] }, 'The kernel begin reads heat, but does not declare that.'],
  [{ reads: [{ field: 'heat' }, { field: 'change' }], writes: [] }, 'The kernel begin writes change'],
  [{ over: 'edges' }, 'needs a map between edges and vertices'],
])('a kernel that is declared wrongly is refused: %j', (change, message) => {
  const method = heatMethod(10);
  Object.assign(method.stage[0], change);
  expect(() => new Program(method)).toThrow(message);
});

test('a kernel with more than eight fields gets them in eight bindings, and a local name may hide one', async () => {
  const names = Array.from({ length: 12 }, (_, i) => `field${i}`);
  const text = `fn twice(x: f32) -> f32 { let field0 = x + x; return field0; }
    fn double(i: u32) { ${names.map((name) => `${name}[i] = twice(${name}[i]);`).join(' ')} }`;
  const method = {
    ...heatMethod(5),
    fields: Object.fromEntries(names.map((name) => [name, { on: 'vertices', role: 'state' }])),
    shaders: [{ name: 'many.wgsl', text }],
    stage: [{ entry: 'double', over: 'vertices', reads: [], writes: names.map((field) => ({ field })) }],
  };
  const bindings = new Bindings(new Program(method));
  expect(bindings.buffersOf(bindings.launches[0].uses)).toHaveLength(8);
  const engine = await create.gpu(method);
  const state = Float64Array.from({ length: 60 }, (_, i) => i);
  await engine.write({ state });
  await engine.advance({ time: 0, dt: 1, count: 0, steps: 1, stop: 9 });
  expect(await engine.read(['state'])).toEqual(state.map((value) => 2 * value));
  engine.dispose();
});
