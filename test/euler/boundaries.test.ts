import { expect, test } from 'vitest';
import { InputError } from '../../src/errors.ts';
import { prepare, solve } from '../support/runs.ts';
import { meanError, strip, TUBES, tube, worstResidual } from './support.ts';

const open = (values) => ({ type: 'open', ...values });
const channel = (left, right, initial, end, n = 10) => ({
  ...strip(n, open(left), open(right)),
  equation: { type: 'euler' },
  initial,
  time: { end },
});

function expectUniform({ fields }, values, tolerance) {
  for (const [name, value] of Object.entries(values)) {
    expect(Math.max(fields[name].max - value, value - fields[name].min), name).toBeLessThan(tolerance);
  }
}

test('a subsonic channel takes its flow from the inlet and its pressure from the outlet', async () => {
  // Both ends reflect sound, so the channel rings like an organ pipe until a coarse scheme damps it.
  const spec = channel({ rho: 2, vx: 0.4 }, { p: 1.5 }, { rho: 1, p: 1 }, 300, 2);
  const result = await solve(spec, { scheme: 'first-order' });
  expectUniform(result, { rho: 2, vx: 0.4, vy: 0, p: 1.5 }, 1e-3);
});

test('a supersonic outflow ignores the given values', async () => {
  const stream = { rho: 1.4, vx: 2, p: 1 };
  expectUniform(await solve(channel(stream, { rho: 5, vx: 0, p: 9 }, stream, 1)), stream, 1e-5);
});

test('where only vx is given, vy is 0', async () => {
  const stream = { rho: 1.4, vx: 2, p: 1 };
  const spec = channel(stream, {}, { ...stream, vy: 0.5 }, 2);
  spec.boundaries = { left: open(stream), right: open(), bottom: { type: 'periodic', with: 'top' } };
  spec.mesh = { generate: 'scottish', n: [10, 3], box: [0, 0, 1, 0.3] };
  expectUniform(await solve(spec), { vy: 0 }, 1e-5);
});

test('a sound pulse leaves through a far field with an echo below 1 %', async () => {
  const still = { rho: 1.4, vx: 0, p: 1 };
  const bump = '(1 + 0.01 * exp(-100 * (x - 0.5)^2))';
  // The bump splits into two pulses of height 0.005.
  const result = await solve(channel(still, still, { rho: `1.4 * ${bump}^(1 / 1.4)`, p: bump }, 1, 50));
  expectUniform(result, { p: 1 }, 0.01 * 0.005);
});

test('values that vary in time are carried in', async () => {
  const stream = { rho: '1 + 0.2 * sin(2 * pi * (x - 2 * t))', vx: 2, p: 1 };
  const { fields } = await solve({ ...channel(stream, {}, stream, 0.8, 80), exact: stream });
  expect(fields.rho.linf).toBeLessThan(0.01);
});

test('a shock leaves through a boundary with no values', async () => {
  expect(meanError(await solve(tube(TUBES.sod, 0.4, 100)), TUBES.sod, 'rho')).toBeLessThan(0.01);
});

test('a supersonic stream stays uniform between boundaries with no values', async () => {
  const stream = { rho: 1.4, vx: 1.6, vy: 1.2, p: 1 };
  const spec = { ...channel({}, {}, stream, 10), mesh: { generate: 'delaunay', n: 10 } };
  expectUniform(await solve({ ...spec, boundaries: { '*': open() } }), stream, 1e-3);
});

test('a periodic box closes its budgets, that of a momentum that is zero included', async () => {
  const result = await solve({
    ...channel({}, {}, { rho: '1 + 0.2 * sin(2 * pi * x)', vx: 1, p: 1 }, 1),
    mesh: { generate: 'delaunay', n: 8 },
    boundaries: { left: { type: 'periodic', with: 'right' }, top: { type: 'periodic', with: 'bottom' } },
  });
  expect(worstResidual(result)).toBeLessThan(1e-6);
});

test.each([
  [{ initial: { rho: 'x - 0.5', p: 1 } }, /initial\.rho: this must be above zero.*It is not so at/],
  [{ initial: { rho: 1, p: 0 } }, /initial\.p: this must be above zero/],
  [{ initial: { rho: 1e-24, p: 1 } }, /initial\.rho: .*units/],
  [{ initial: { rho: 1 } }, /"p" is missing/],
  [{ boundaries: { '*': open({ p: 'x - 0.5' }) } }, /boundaries\.\*\.p: this must be above zero/],
  [{ equation: { type: 'euler', gamma: 1 } }, /equation\.gamma: .*barotropic/],
  [{ equation: { type: 'euler', flux: 'roe' } }, /equation\.flux.*hllc/],
])('%j is refused', async (change, message) => {
  const error = await prepare('sod', { n: 4, change }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});
