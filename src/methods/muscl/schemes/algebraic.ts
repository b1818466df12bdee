// The face limiter of Therme (2015), §2.3.4 and §4.3.4, and Brunel et al. (2020): interpolate a value on
// each edge, then project it onto the interval that the maximum principle allows. No slope is limited.
import { isScalar } from '../../../equations/equation.ts';
import { shader } from '../../../shaders.ts';
import type { Geometry } from './geometry.ts';
import type { Coefficients, Scheme } from './scheme.ts';

/** Three centroids at an angle with a smaller sine than this cannot be interpolated between. */
const IN_LINE = 1e-6;

/**
 * (2.26): the weights of the jumps in the value at the midpoint of side k. It is interpolated between the
 * cell, the one across that side, and whichever other neighbour makes the least of the three weights largest.
 */
function faceWeights(k: number): Coefficients {
  return {
    width: 3,
    compute({ neighbourX: x, neighbourY: y, midpointX, midpointY }, out) {
      let best = Number.NEGATIVE_INFINITY;
      out.fill(0);
      for (const other of [(k + 1) % 3, (k + 2) % 3]) {
        const area = x[k] * y[other] - y[k] * x[other];
        if (area ** 2 < IN_LINE ** 2 * (x[k] ** 2 + y[k] ** 2) * (x[other] ** 2 + y[other] ** 2)) continue;
        const across = (midpointX[k] * y[other] - midpointY[k] * x[other]) / area;
        const beside = (midpointY[k] * x[k] - midpointX[k] * y[k]) / area;
        const least = Math.min(across, beside, 1 - across - beside);
        if (least > best) [best, out[k], out[other], out[3 - k - other]] = [least, across, beside, 0];
      }
    },
  };
}

/** (2.27): the tentative rise on side k. */
function interpolate(
  { toNeighbour: t, to: { m } }: Geometry,
  cell: number,
  k: number,
  jumps: Float64Array,
): number {
  const side = 3 * cell + k;
  let [best, rise] = [Number.NEGATIVE_INFINITY, 0];
  for (let turn = 1; turn < 3; turn++) {
    const other = 3 * cell + ((k + turn) % 3);
    const area = t.cross(side, other);
    if (Math.abs(area) < IN_LINE * t.length(side) * t.length(other)) continue;
    const zetaL = (m.x[side] * t.y[other] - m.y[side] * t.x[other]) / area;
    const zetaM = (m.y[side] * t.x[side] - m.x[side] * t.y[side]) / area;
    const least = Math.min(1 - zetaL - zetaM, zetaL, zetaM);
    if (least <= best) continue;
    best = least;
    rise = zetaL * jumps[k] + zetaM * jumps[other % 3];
  }
  return rise;
}

export const algebraic: Scheme = {
  name: 'algebraic',
  description: 'interpolated edge values, each clipped to what the maximum principle allows',
  keepsBounds: true,
  suits: isScalar,
  // Each inflow and each outflow draws on the cell's value at most once.
  stepFactor: () => 2,
  shaders: [shader('methods/muscl/schemes/algebraic')],
  coefficients: {
    firstFaceWeights: faceWeights(0),
    secondFaceWeights: faceWeights(1),
    thirdFaceWeights: faceWeights(2),
  },
  reference:
    (geometry) =>
    (cell, { jumps }, rises) => {
      for (let k = 0; k < 3; k++) {
        // (4.22) with both coefficients 1: (H1) for the cell across the side, and (H2) for either other one.
        const [first, second] = [-jumps[(k + 1) % 3], -jumps[(k + 2) % 3]];
        const low = Math.max(Math.min(0, jumps[k]), Math.min(0, first, second));
        const high = Math.min(Math.max(0, jumps[k]), Math.max(0, first, second));
        rises[k] = Math.min(Math.max(interpolate(geometry, cell, k, jumps), low), high);
      }
    },
};
