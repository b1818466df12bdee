import { verifyRun } from '../../src/analysis/verify/verify.ts';
import { distance } from '../../src/run/fields.ts';
import { summarise } from '../../src/run/summary.ts';
import { start } from '../support/runs.ts';
import { solveRiemann } from './riemann.ts';

/** The states on the left and right of x = 0.5 in the built-in tubes. */
export const TUBES = {
  sod: [
    { rho: 1, vx: 0, p: 1 },
    { rho: 0.125, vx: 0, p: 0.1 },
  ],
  'double-rarefaction': [
    { rho: 1, vx: -2, p: 0.4 },
    { rho: 1, vx: 2, p: 0.4 },
  ],
  blast: [
    { rho: 1, vx: 0, p: 1000 },
    { rho: 1, vx: 0, p: 0.01 },
  ],
};

/** A strip of n squares from x = 0 to 1 with walls along it. */
export function strip(n, left = { type: 'open' }, right = left) {
  return {
    mesh: { generate: 'scottish', n: [n, 1], box: [0, 0, 1, 1 / n] },
    boundaries: { left, right, '*': { type: 'wall' } },
  };
}

export function tube([left, right], end, n, equation = {}) {
  const initial = Object.keys(left).map((key) => [key, `x < 0.5 ? ${left[key]} : ${right[key]}`]);
  return {
    ...strip(n),
    equation: { type: 'euler', ...equation },
    initial: Object.fromEntries(initial),
    time: { end },
  };
}

/** One field of a tube's exact solution, by cell. */
export function exactTube({ mesh, time }, [left, right], field, gamma = 1.4) {
  const { at } = solveRiemann(left, right, gamma);
  return mesh.areas.map((_, cell) => at((mesh.centroids[2 * cell] - 0.5) / time)[field]);
}

export function meanError(result, states, field, gamma = 1.4) {
  const { mesh, values } = result;
  const area = mesh.areas.reduce((sum, part) => sum + part);
  return distance(mesh, values[field], exactTube(result, states, field, gamma)).l1 / area;
}

/** The mean of a field over the cells whose centroids (x, y) pass a test. */
export function meanWhere({ mesh, values }, field, includes) {
  let [sum, area] = [0, 0];
  mesh.areas.forEach((part, cell) => {
    if (!includes(mesh.centroids[2 * cell], mesh.centroids[2 * cell + 1])) return;
    sum += part * values[field][cell];
    area += part;
  });
  return sum / area;
}

export const relativeError = (value, exact) => Math.abs(value / exact - 1);

export const worstResidual = ({ budget }) => Math.max(...Object.values(budget).map((b) => b.residual));

/** Checks a case's first steps against the reference, then runs it to its end. */
export async function verifyAndFinish(name, options) {
  const run = await start(name, options);
  try {
    const { passed } = await verifyRun(run, { steps: 10, tolerance: 2e-6 });
    await run.advance({});
    return { ...(await summarise(run)), passed };
  } finally {
    run.dispose();
  }
}

/** Formulas for white noise between 0 and 1; each seed gives another. */
export const noise = (seed) => `mod(43758.5 * sin(${129.9 + seed} * x + ${782.3 - seed} * y), 1)`;

/** Takes forward Euler steps at the length that each state itself allows, and lists the cells that fail. */
export async function failuresWithoutRetry({ backend }, steps) {
  const failures = [];
  for (let step = 0; step < steps; step++) {
    const { proposal } = await backend.advance({ time: 0, dt: 0, steps: 1, stop: 0 });
    const { refused } = await backend.advance({ time: 0, dt: proposal, steps: 1, stop: proposal });
    if (refused) failures.push(refused);
  }
  return failures;
}
