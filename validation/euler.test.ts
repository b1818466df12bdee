// The figures of docs/euler.md. Each is printed as it is measured.
import { describe, expect, test } from 'vitest';
import { schemesFor } from '../src/methods/muscl/schemes/registry.ts';
import { meanError, meanWhere, relativeError, TUBES, worstResidual } from '../test/euler/support.ts';
import { crossCheck, prepare, solve } from './support.ts';

const PITOT = 12.06;
const { problem } = await prepare('sod', { n: 4 });
const SCHEMES = schemesFor(problem).map(({ name }) => name);

function expectPositive(result) {
  expect(result.fields.rho.min).toBeGreaterThan(0);
  expect(result.fields.p.min).toBeGreaterThan(0);
  expect(worstResidual(result)).toBeLessThan(1e-6);
}

test.each(['hllc', 'hll', 'rusanov'])("Sod's tube on 400 × 4 squares with %s", async (flux) => {
  const result = await solve('sod', { change: { equation: { type: 'euler', flux } } });
  const error = meanError(result, TUBES.sod, 'rho');
  console.log('sod', flux, error, result.positivityFixes);
  expect(error).toBeLessThan(1.5e-3);
});

test('the isentropic vortex converges at second order', async () => {
  const errors = [];
  for (const n of [28, 56, 112]) errors.push((await solve('isentropic-vortex', { n })).fields.rho.l1);
  const orders = [1, 2].map((i) => Math.log2(errors[i - 1] / errors[i]));
  console.log('vortex', errors, orders);
  expect(Math.min(...orders)).toBeGreaterThan(1.9);
});

test('an oblique shock on a mesh from a file meets the shock relations', async () => {
  const result = await solve('wedge');
  const ramp = (15 * Math.PI) / 180;
  // The weak root of the θ–β–M relation at Mach 3, by bisection.
  let [beta, high] = [Math.asin(1 / 3), 1];
  while (high - beta > 1e-12) {
    const b = (beta + high) / 2;
    const turn = (2 * (9 * Math.sin(b) ** 2 - 1)) / Math.tan(b) / (9 * (1.4 + Math.cos(2 * b)) + 2);
    if (turn < Math.tan(ramp)) beta = b;
    else high = b;
  }
  const m2 = 9 * Math.sin(beta) ** 2;
  const speed = (3 * Math.cos(beta)) / Math.cos(beta - ramp);
  const exact = {
    rho: (1.4 * 6 * m2) / (m2 + 5),
    vx: speed * Math.cos(ramp),
    vy: speed * Math.sin(ramp),
    p: (7 * m2 - 1) / 6,
  };
  const behind = (x, y) => y < (x - 0.3) * Math.tan(beta) - 0.06;
  const errors = Object.entries(exact).flatMap(([field, value]) => [
    relativeError(meanWhere(result, field, behind), value),
    relativeError(result.probes.behind[field], value),
  ]);
  // The area of the compressed wedge gives the angle of the shock.
  const area = result.mesh.areas.reduce((sum, part) => sum + part);
  const compressed = (area * (meanWhere(result, 'p', () => true) - 1)) / (exact.p - 1);
  const angle = Math.atan(Math.tan(ramp) + (2 * compressed) / 1.2 ** 2);
  console.log('wedge', errors, angle / beta - 1, result.fields.rho.l1);
  expect(Math.max(...errors, relativeError(angle, beta))).toBeLessThan(0.01);
  expect(result.fields.rho.l1 / area / 1.4).toBeLessThan(0.02);
});

describe.each(SCHEMES)('%s stays positive in f32', (scheme) => {
  test.each([
    ['double-rarefaction', 40],
    ['blast', 200],
    ['noh', 24],
    ['mach-3-step', 15],
    ['double-mach', 24],
  ])('in %s at n = %i', async (name, n) => expectPositive(await solve(name, { scheme, n })));
});

describe.each(['bounded', 'multislope-van-leer-m'])('at full size with %s', (scheme) => {
  test('the foot of the Mach 3 step has the pitot pressure', async () => {
    const result = await solve('mach-3-step', { scheme });
    console.log('step', scheme, result.cells, result.probes.foot.p, result.positivityFixes, result.stages);
    expectPositive(result);
    expect(relativeError(result.cells, 16714)).toBeLessThan(0.01);
    expect(relativeError(result.probes.foot.p, PITOT)).toBeLessThan(0.03);
  });

  test('the double Mach reflection has its stem and its jet', async () => {
    const result = await solve('double-mach', { scheme });
    const onWall = (field, from, to) => meanWhere(result, field, (x, y) => y < 0.02 && x > from && x < to);
    console.log(
      'double Mach',
      scheme,
      result.cells,
      result.fields.rho.max,
      result.positivityFixes,
      result.stages,
    );
    expectPositive(result);
    expect(onWall('rho', 2.82, 2.9)).toBeCloseTo(1.4, 2);
    // One shock can compress the gas no more than sixfold; the jet has been through two.
    expect(onWall('rho', 2.72, 2.75)).toBeGreaterThan(5 * 1.4);
    expect(onWall('rho', 2.45, 2.68)).toBeGreaterThan(1.1 * 6 * 1.4);
  });
});

describe.each(['simd', 'gpu'])('verify on %s', (backend) => {
  test.each([
    'sod',
    'double-rarefaction',
    'blast',
    'isentropic-vortex',
    'noh',
    'wedge',
    'mach-3-step',
    'double-mach',
    'quadrants',
  ])('passes for %s', async (name) => {
    const verdict = await crossCheck(name, { backend });
    console.log('verify', backend, name, verdict.steps, verdict.relativeL1);
    expect(verdict.passed).toBe(true);
  });
});
