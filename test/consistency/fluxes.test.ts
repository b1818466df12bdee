// What every numerical flux must do, on the f64 twins. `verify` ties the shaders to those.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FLUXES } from '../../src/equations/euler/fluxes.ts';
import { scaledNormal } from '../../src/mesh/sides.ts';
import { prepare } from '../support/runs.ts';
import { CONSERVATIVE } from './laws.ts';

const between = (low, high) => fc.integer({ min: 0, max: 1000 }).map((k) => low + ((high - low) * k) / 1000);
const [positive, signed] = [between(0.3, 1.4), between(-3, 3)];
const GIVEN = {
  advection: [signed],
  scalar: [positive],
  euler: [positive, signed, signed, positive],
  'shallow-water': [positive, fc.constant(0), signed, signed],
  barotropic: [positive, signed, signed],
};
const VARIANTS = { advection: ['upwind', 'lax-friedrichs'], euler: FLUXES };
const cases = Object.keys(CONSERVATIVE).flatMap((type) =>
  (VARIANTS[type] ?? ['its own']).map((flux) => [type, flux]),
);
const closeTo = (numbers) => numbers.map((value) => expect.closeTo(value, 10));

describe.each(cases)('%s with %s flux', async (type, flux) => {
  const law = CONSERVATIVE[type];
  const { mesh, model } = (
    await prepare({
      mesh: { generate: 'delaunay', n: 3 },
      equation: { type, ...law.equation, ...(VARIANTS[type] && { flux }) },
      initial: law.initial,
      boundaries: { '*': { type: 'open' } },
      time: { end: 1 },
    })
  ).problem;
  const sides = fc.constantFrom(...[...mesh.twins.keys()].filter((side) => mesh.twins[side] >= 0));
  const states = fc.tuple(...GIVEN[type]).map((given) => {
    const state = new Float64Array(model.conserved.length);
    model.initialState(Float64Array.from(given), 0, state);
    return state;
  });
  const normalOf = (side) => [0, 1].map((axis) => scaledNormal(mesh, side, axis));

  function across(side, inner, outer) {
    const [own, other] = [inner, outer].map((state) => {
      const values = new Float64Array(model.valueCount);
      model.physics.toValues(0, state, values);
      // On a face, the level is measured from the cell's own.
      if (type === 'shallow-water') values[1] = 0;
      return values;
    });
    const amounts = new Float64Array(inner.length);
    const speed = model.physics.edgeFlux(side, 0, own, own, other, amounts);
    const omitted = law.omitted?.(inner, ...normalOf(side));
    return { amounts: Array.from(amounts, (amount, i) => amount + (omitted?.[i] ?? 0)), speed };
  }
  const holds = (...args) => fc.assert(fc.property(...args), { seed: 10, numRuns: 150 });
  const exact = (side, state) => {
    const [nx, ny] = normalOf(side);
    const length = Math.hypot(nx, ny);
    return law.flux(state, nx / length, ny / length).map((amount) => amount * length);
  };

  test('is the exact flux between equal states', () => {
    holds(sides, states, (side, state) => {
      expect(across(side, state, state).amounts).toEqual(closeTo(exact(side, state)));
    });
  });

  test('takes from one cell what it gives the other', () => {
    holds(sides, states, states, (side, left, right) => {
      const back = across(mesh.twins[side], right, left).amounts.map((amount) => -amount);
      expect(across(side, left, right).amounts).toEqual(closeTo(back));
    });
  });

  test('reports a speed that covers what it takes from the cell', () => {
    holds(sides, states, states, (side, left, right) => {
      const { amounts, speed } = across(side, left, right);
      if (type !== 'advection' && type !== 'scalar')
        return void expect(amounts[0]).toBeLessThanOrEqual(
          Math.max(speed * left[0], exact(side, left)[0]) + 1e-12,
        );
      const more =
        across(
          side,
          left.map((u) => u + 1e-3),
          right,
        ).amounts[0] - amounts[0];
      expect(more).toBeGreaterThanOrEqual(-1e-12);
      if (type === 'advection') expect(more).toBeCloseTo(1e-3 * speed, 12);
    });
  });
});
