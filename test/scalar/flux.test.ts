import { expect, test } from 'vitest';
import { seededRandom } from '../../src/mesh/random.ts';
import { scaledNormal } from '../../src/mesh/sides.ts';
import { prepare } from '../support/runs.ts';

const caseWith = (equation, [low, high] = [0, 1]) => ({
  mesh: { generate: 'delaunay', n: 4 },
  equation: { type: 'scalar', ...equation },
  initial: { u: `x < 0.5 ? ${low} : ${high}` },
  boundaries: { '*': { type: 'open' } },
  time: { end: 1 },
});

const water = (u) => (u * u) / (u * u + (1 - u) ** 2);

// The formulas, the same in JavaScript, the data's range, and the states to try.
const LAWS = {
  Burgers: [['u^2 / 2', '-u^2'], (u) => [(u * u) / 2, -u * u], [-1, 1]],
  'Buckley–Leverett with gravity': [
    ['u^2 / (u^2 + (1 - u)^2)', 'u^2 / (u^2 + (1 - u)^2) * (1 - 5 * (1 - u)^2)'],
    (u) => [water(u), water(u) * (1 - 5 * (1 - u) ** 2)],
    [0, 1],
  ],
  'a flux that rotates': [['sin(u)', 'cos(u)'], (u) => [Math.sin(u), Math.cos(u)], [0.8, 11]],
  'a flux with kinks': [
    ['min(u, 0.6 - u)', 'abs(u^2 - 0.25)'],
    (u) => [Math.min(u, 0.6 - u), Math.abs(u * u - 0.25)],
    [-1, 1],
  ],
  'a narrow step, far from zero': [
    ['tanh(50 * (u - 273.4))', 0],
    (u) => [Math.tanh(50 * (u - 273.4)), 0],
    [273, 274],
  ],
  'states beyond the data': [
    ['u^3 - u^5', 'sin(u)'],
    (u) => [u ** 3 - u ** 5, Math.sin(u)],
    [0.1, 0.1],
    [-2, 2],
  ],
};

test.each(Object.entries(LAWS))(
  '%s: the flux is consistent, conservative and monotone, and the step suits it',
  async (_, [flux, exact, data, [low, high] = data]) => {
    const { mesh, model } = (await prepare(caseWith({ flux }, data))).problem;
    const through = (side, a, b) => {
      const amount = new Float64Array(1);
      const [inner, outer] = [Float64Array.of(a), Float64Array.of(b)];
      const speed = model.physics.edgeFlux(side, 0, inner, inner, outer, amount);
      return { amount: amount[0], speed };
    };
    const random = seededRandom(7);
    const worst = { consistent: 0, conservative: 0, monotone: 0, step: 0 };
    const keep = (key, excess) => {
      worst[key] = Math.max(worst[key], excess);
    };
    const nudge = 1e-4 * (high - low);
    for (let trial = 0; trial < 1500; trial++) {
      const side = trial % mesh.twins.length;
      if (mesh.twins[side] < 0) continue;
      const along = (u) =>
        exact(u)[0] * scaledNormal(mesh, side, 0) + exact(u)[1] * scaledNormal(mesh, side, 1);
      const [a, b] = [0, 1].map(() => low + (high - low - nudge) * random());
      const { amount, speed } = through(side, a, b);
      keep('consistent', Math.abs(through(side, a, a).amount - along(a)));
      keep('conservative', Math.abs(amount + through(mesh.twins[side], b, a).amount));
      keep('monotone', amount - through(side, a + nudge, b).amount);
      keep('monotone', through(side, a, b + nudge).amount - amount);
      keep('step', (amount - along(b)) * Math.sign(a - b) - speed * Math.abs(a - b));
    }
    for (const [key, excess] of Object.entries(worst)) expect(excess, key).toBeLessThan(1e-12);
  },
);

test.each([
  [{ flux: ['u * x', 0] }, /equation\.flux\[0\].*x/s],
  [{ flux: ['sqrt(u)', 0] }, /equation\.flux: .*finite slope.*near u = 0\./],
  [{ flux: [0, 'u > 0.3 ? 1 : u'] }, /equation\.flux: .*continuous.*near u = 0\.(3|299)/],
  [{ flux: ['1 / (u - 0.7)', 0] }, /equation\.flux: .*near u = 0\.(7|69)/],
  [{ flux: ['sin(1000 * u)', 0] }, /equation\.flux: .*318 inflection points/],
  [{ flux: ['u', 0], source: 'log(u)' }, /equation\.source.*must be finite/],
])('%j is refused', async (equation, message) => {
  await expect(prepare(caseWith(equation))).rejects.toThrow(message);
});
