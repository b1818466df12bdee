// Cases with known answers for the implicit methods, which test/ runs small and validation/ at full size.
import { openCase } from '../../src/case/built-in.ts';
import { on, refinedWhere } from '../support/polygons.ts';
import { solve, start } from '../support/runs.ts';

export const PRESSURE_CORRECTION = 'pressure-correction';
export const order = (coarse, fine) => Math.log2(coarse / fine);

/** The option that gives a built-in case other constants, and other keys. */
export async function varied(name, constants, change = {}) {
  const { spec } = await openCase(name);
  return { change: { sliders: undefined, constants: { ...spec.constants, ...constants }, ...change } };
}

/** Starts a run, hands it to `work`, and disposes of it. */
export async function withRun(source, options, work) {
  const run = await start(source, options);
  return work(run).finally(() => run.dispose());
}

/** Σ area × a function of each cell's index and centroid. */
export function integral({ areas, centroids }, of) {
  return areas.reduce(
    (sum, area, cell) => sum + area * of(cell, centroids[2 * cell], centroids[2 * cell + 1]),
    0,
  );
}

/** The L2 errors of Kovasznay's flow. That of the pressure is integrated over each cell, as the paper's is. */
export async function kovasznayErrors(options) {
  const { values, mesh } = await solve('kovasznay', options);
  const k = 20 - Math.sqrt(400 + 4 * Math.PI ** 2);
  const velocity = integral(mesh, (cell, x, y) => {
    const [wave, phase] = [Math.exp(k * x), 2 * Math.PI * y];
    const errors = [
      1 - wave * Math.cos(phase) - values.vx[cell],
      (k / 2 / Math.PI) * wave * Math.sin(phase) - values.vy[cell],
    ];
    return errors[0] ** 2 + errors[1] ** 2;
  });
  const exact = (x) => ((Math.exp(2 * k) - Math.exp(-k)) / (3 * k) - Math.exp(2 * k * x)) / 2;
  // Two points with the cell's own variance in x integrate the square of a plane exactly.
  const pressure = integral(mesh, (cell, centre) => {
    const sides = mesh.sidesPerCell;
    const xs = Array.from({ length: sides }, (_, k) => mesh.points[2 * mesh.corners[sides * cell + k]]);
    const spread =
      sides === 3
        ? xs.reduce((sum, x) => sum + (x - centre) ** 2, 0) / 12
        : (Math.max(...xs) - Math.min(...xs)) ** 2 / 12;
    return [-1, 1].reduce(
      (sum, side) => sum + (exact(centre + side * Math.sqrt(spread)) - values.p[cell]) ** 2 / 2,
      0,
    );
  });
  return { velocity: Math.sqrt(velocity), pressure: Math.sqrt(pressure) };
}

/** The mesh of Babik et al.: n × n cells, cut in four in the lower left and the upper right. */
export const babikMesh = (n) =>
  on(
    refinedWhere(
      n,
      (x, y) => x < 2 / 3 === y < 1 / 2,
      ([x, y]) => [1.5 * x - 0.5, 2 * y - 0.5],
    ),
  );

/** A field at a point, from a plane fitted to the cells within `reach` of it. */
export function valueAt({ values, mesh }, field, [x, y], reach) {
  const sums = { w: 0, x: 0, y: 0, v: 0, xx: 0, xy: 0, yy: 0, xv: 0, yv: 0 };
  values[field].forEach((v, cell) => {
    const [dx, dy] = [mesh.centroids[2 * cell] - x, mesh.centroids[2 * cell + 1] - y];
    const w = Math.max(0, 1 - Math.hypot(dx, dy) / reach);
    if (w === 0) return;
    const terms = { w: 1, x: dx, y: dy, v, xx: dx * dx, xy: dx * dy, yy: dy * dy, xv: dx * v, yv: dy * v };
    for (const key of Object.keys(sums)) sums[key] += w * terms[key];
  });
  const mean = (key) => sums[key] / sums.w;
  const [xx, xy, yy, xv, yv] = ['xx', 'xy', 'yy', 'xv', 'yv'].map(
    (key) => mean(key) - mean(key[0]) * mean(key[1]),
  );
  return (
    mean('v') - (mean('x') * (yy * xv - xy * yv) + mean('y') * (xx * yv - xy * xv)) / (xx * yy - xy * xy)
  );
}

/** The least x velocity on the centreline of the cavity that is skewed to 30°, on triangles of this size. */
export async function skewedCavity(size) {
  const lean = Math.cos(Math.PI / 6);
  const mesh = {
    outline: [
      [0, 0],
      [1, 0],
      [1 + lean, 0.5],
      [lean, 0.5],
    ],
    sides: ['bottom', 'right', 'top', 'left'],
    size,
  };
  const result = await solve('cavity', { change: { mesh, time: { end: 30, cfl: 4 } } });
  const heights = Array.from({ length: 41 }, (_, i) => 0.7 + i / 250);
  return Math.min(...heights.map((s) => valueAt(result, 'vx', [0.5 + s * lean, s / 2], 1.3 * size)));
}

/** The solution of Gastaldo (2007), §II.4, with the force on a unit of mass that it needs. */
export function manufactured(n, dt, generate = 'rectangles') {
  const constants = {
    s: 'sin(pi * t) / 4',
    c: '-cos(pi * t) / 4',
    r: '1 + s * (cos(pi * x) - sin(pi * y))',
    // The derivatives of the density, and of the velocity.
    rx: '-pi * s * sin(pi * x)',
    ry: '-pi * s * cos(pi * y)',
    rxx: '-pi^2 * s * cos(pi * x)',
    ryy: 'pi^2 * s * sin(pi * y)',
    rt: '-pi * c * (cos(pi * x) - sin(pi * y))',
    u: 'c * sin(pi * x) / r',
    v: 'c * cos(pi * y) / r',
    ut: '(pi * s * sin(pi * x) - u * rt) / r',
    vt: '(pi * s * cos(pi * y) - v * rt) / r',
    ux: '(pi * c * cos(pi * x) - u * rx) / r',
    uy: '-u * ry / r',
    vx: '-v * rx / r',
    vy: '(-pi * c * sin(pi * y) - v * ry) / r',
    uxx: '(-pi^2 * c * sin(pi * x) - 2 * ux * rx - u * rxx) / r',
    uyy: '(-2 * uy * ry - u * ryy) / r',
    uxy: '(-ux * ry - uy * rx) / r',
    vxx: '(-2 * vx * rx - v * rxx) / r',
    vyy: '(-pi^2 * c * cos(pi * y) - 2 * vy * ry - v * ryy) / r',
    vxy: '(-vx * ry - vy * rx) / r',
  };
  return {
    method: PRESSURE_CORRECTION,
    constants,
    mesh: { generate, n, box: [0, -0.5, 1, 0.5] },
    equation: {
      type: 'barotropic',
      pressure: '(rho - 1) / 0.35',
      viscosity: 0.01,
      force: [
        'ut + u * ux + v * uy + (rx / 0.35 - 0.01 * (uxx + uyy + (uxx + vxy) / 3)) / r',
        'vt + u * vx + v * vy + (ry / 0.35 - 0.01 * (vxx + vyy + (uxy + vyy) / 3)) / r',
      ],
    },
    initial: { rho: 'r', vx: 'u', vy: 'v' },
    boundaries: { '*': { type: 'wall', vx: 'u', vy: 'v' } },
    time: { end: 0.5, dt },
    exact: { rho: 'r', vx: 'u', vy: 'v' },
  };
}

/** A strip of n × 2 squares, or their halves, along [0, 1]. */
export const strip = (generate, n) => ({ generate, n: [n, 2], box: [0, 0, 1, 2 / n] });

/** Where a field that is monotone between `from` and `to` would jump, if it were a step between these two values. */
export function jumpPlace({ values, mesh }, field, [from, to], [left, right]) {
  const inside = (x) => x > from && x < to;
  const area = integral(mesh, (_, x) => inside(x));
  const amount = integral(mesh, (cell, x) => (inside(x) ? values[field][cell] - right : 0));
  return from + ((to - from) * amount) / (area * (left - right));
}
