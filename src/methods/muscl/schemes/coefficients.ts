import type { Stencil } from '../../../mesh/stencil.ts';
import { type ShaderFile, shader } from '../../../shaders.ts';
import type { Coefficients, Collocation } from './scheme.ts';

/** |BQ| / |BBj| by side. */
const crossingRatios: Coefficients = {
  width: 3,
  compute: ({ ratios }, out) => out.set(ratios),
};

/** The unit vector w for which w · jumps = 0 whenever the field is linear. */
export const planeNormal: Coefficients = {
  width: 3,
  compute({ weights }, out) {
    const length = Math.sqrt(weights[0] ** 2 + weights[1] ** 2 + weights[2] ** 2);
    for (let k = 0; k < 3; k++) out[k] = weights[k] / length;
  },
};

/** The row that takes the jumps to the rise of the least-squares plane at the midpoint of side `side`. */
function midpointRow(side: number): Coefficients {
  return {
    width: 3,
    compute: (stencil, out) => stencil.fit(stencil.midpointX[side], stencil.midpointY[side], out),
  };
}

/** What defines `fn collocate(cell, plane: vec3f) -> vec3f` and `fn fittedRises` for each kind of point. */
export const collocation: Record<
  Collocation,
  { shader: ShaderFile; coefficients: Record<string, Coefficients> }
> = {
  q: { shader: shader('methods/muscl/schemes/at-crossings'), coefficients: { crossingRatios, planeNormal } },
  m: {
    shader: shader('methods/muscl/schemes/at-midpoints'),
    coefficients: { firstMidpointRow: midpointRow(0), secondMidpointRow: midpointRow(1) },
  },
};

/** One coordinate of some of a stencil's offsets, in the cell's own coordinates. */
function inOwnCoordinates(points: 'neighbour' | 'midpoint', axis: 0 | 1): Coefficients {
  return {
    width: 'sides',
    compute: (stencil, out) => stencil.whiten(stencil[`${points}X`], stencil[`${points}Y`], axis, out),
  };
}

/** What defines `fn fittedRises` on polygons. */
export const polygonFit: (typeof collocation)['m'] = {
  shader: shader('methods/muscl/schemes/polygons/fit'),
  coefficients: {
    neighbourX: inOwnCoordinates('neighbour', 0),
    neighbourY: inOwnCoordinates('neighbour', 1),
    midpointX: inOwnCoordinates('midpoint', 0),
    midpointY: inOwnCoordinates('midpoint', 1),
  },
};

/** §4.3 of Gersbacher and Nolte: the share of each jump that the rise at the midpoint may reach. */
export const midpointShares: Coefficients = {
  width: 'sides',
  compute({ neighbourX, neighbourY, midpointX, midpointY }, out) {
    for (let k = 0; k < out.length; k++) {
      const near = Math.hypot(midpointX[k], midpointY[k]);
      out[k] = near && near / (near + Math.hypot(neighbourX[k] - midpointX[k], neighbourY[k] - midpointY[k]));
    }
  },
};

/**
 * The step factor of a scheme whose rise at Q on side k is at most `gain(m)` times the jumps on the
 * other sides m, weighted as in Σ weight × jump = 0. An outflow then draws on the cell's value at most
 * 1 + Σ gain × ratio × weight(m) / weight(k) times.
 */
export function crossingStepFactor({ ratios, weights }: Stencil, gain: (side: number) => number): number {
  let largest = 0;
  for (let k = 0; k < 3; k++) {
    if (ratios[k] === 0) continue;
    const [l, m] = [(k + 1) % 3, (k + 2) % 3];
    largest = Math.max(largest, (ratios[k] * (gain(l) * weights[l] + gain(m) * weights[m])) / weights[k]);
  }
  return 1 + largest;
}
