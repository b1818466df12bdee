// The optimal monoslope methods of Buffard and Clain (2010), §3: the best slope inside the domain.
import { shader } from '../../../shaders.ts';
import { collocation, planeNormal } from './coefficients.ts';
import { type FindSlope, type Geometry, leastSquaresSlope, risesAt, Vectors } from './geometry.ts';
import { constrainedAtCrossings } from './monoslope.ts';
import { COLLOCATIONS, type Coefficients, type Scheme } from './scheme.ts';

/** The minimum of (22), by the table of §3.1.2. */
function optimalTvdSlope({ toNeighbour, to }: Geometry): FindSlope {
  const s = new Vectors(3);
  const mu = new Float64Array(3);
  return (cell, jumps, slope) => {
    for (let k = 0; k < 3; k++) {
      const side = 3 * cell + k;
      const sign = jumps[k] < 0 ? -1 : 1;
      s.set(k, sign * to.q.x[side], sign * to.q.y[side]);
      mu[k] = (Math.abs(jumps[k]) * to.q.length(side)) / toNeighbour.length(side);
    }
    slope.x = 0;
    slope.y = 0;
    // The paper's convention: s3 = α31 s1 + α32 s2 with both positive. If no side fits, the domain is {0}.
    for (let third = 0; third < 3; third++) {
      const first = (third + 1) % 3;
      const second = (third + 2) % 3;
      const area = s.cross(first, second);
      const alpha1 = s.cross(third, second) / area;
      const alpha2 = s.cross(first, third) / area;
      if (alpha1 <= 0 || alpha2 <= 0) continue;
      let rise1 = mu[first];
      let rise2 = mu[second];
      const psi = alpha1 * rise1 + alpha2 * rise2 - mu[third];
      if (psi > 0) {
        const nearest = rise1 - (psi * alpha1) / (alpha1 ** 2 + alpha2 ** 2);
        rise1 = Math.min(Math.max(nearest, 0), mu[third] / alpha1);
        rise2 = (mu[third] - alpha1 * rise1) / alpha2;
      }
      slope.x = (rise1 * s.y[second] - rise2 * s.y[first]) / area;
      slope.y = (rise2 * s.x[first] - rise1 * s.x[second]) / area;
    }
  };
}

/**
 * The least-squares slope among those whose rises at the points `q` lie between zero and the jumps: the
 * free one if that domain holds it, else the best on the domain's sides. At Q, this is the minimum of (25).
 */
export function bestSlopeWithin(geometry: Geometry, q: Vectors): FindSlope {
  const { toNeighbour } = geometry;
  const [foot, along] = [
    { x: 0, y: 0 },
    { x: 0, y: 0 },
  ];
  return (cell, jumps, slope) => {
    leastSquaresSlope(geometry, cell, jumps, slope);
    let inside = true;
    for (let k = 0; k < 3; k++) {
      const rise = q.dot(3 * cell + k, slope);
      inside &&= rise >= Math.min(jumps[k], 0) && rise <= Math.max(jumps[k], 0);
    }
    if (inside) return;
    slope.x = 0;
    slope.y = 0;
    let least = Number.POSITIVE_INFINITY;
    for (let line = 0; line < 6; line++) {
      // The lines (15) and (16), on which the rise at one Q is the jump or zero: foot + λ along.
      const k = line % 3;
      const side = 3 * cell + k;
      const height = line < 3 ? jumps[k] / q.length(side) ** 2 : 0;
      [foot.x, foot.y, along.x, along.y] = [height * q.x[side], height * q.y[side], -q.y[side], q.x[side]];
      let [from, to, pull, stiffness] = [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY, 0, 0];
      for (let m = 0; m < 3; m++) {
        const other = 3 * cell + m;
        pull += (jumps[m] - toNeighbour.dot(other, foot)) * toNeighbour.dot(other, along);
        stiffness += toNeighbour.dot(other, along) ** 2;
        if (m === k) continue;
        const atZero = -q.dot(other, foot) / q.dot(other, along);
        const atJump = atZero + jumps[m] / q.dot(other, along);
        from = Math.max(from, Math.min(atZero, atJump));
        to = Math.min(to, Math.max(atZero, atJump));
      }
      if (from > to) continue;
      const lambda = Math.min(Math.max(pull / stiffness, from), to);
      foot.x += lambda * along.x;
      foot.y += lambda * along.y;
      let misfit = 0;
      for (let m = 0; m < 3; m++) misfit += (jumps[m] - toNeighbour.dot(3 * cell + m, foot)) ** 2;
      if (misfit < least) [least, slope.x, slope.y] = [misfit, foot.x, foot.y];
    }
  };
}

/** |BBj| / |BQ| by side; any finite number will do for a collapsed stencil. */
const inverseRatios: Coefficients = {
  width: 3,
  compute({ ratios }, out) {
    for (let k = 0; k < 3; k++) out[k] = 1 / (ratios[k] || 1);
  },
};

const slopes = { tvd: optimalTvdSlope, mp: (geometry: Geometry) => bestSlopeWithin(geometry, geometry.to.q) };

export const optimalSchemes: Scheme[] = (['tvd', 'mp'] as const).flatMap((domain) =>
  COLLOCATIONS.map((point) => ({
    name: `monoslope-optimal-${domain}-${point}`,
    description: `the best-fitting slope in the ${domain.toUpperCase()} domain`,
    ...constrainedAtCrossings(domain, point),
    shaders: [
      collocation[point].shader,
      shader('methods/muscl/schemes/nearest-plane'),
      shader(`methods/muscl/schemes/monoslope-optimal-${domain}`),
    ],
    coefficients: { ...collocation[point].coefficients, planeNormal, inverseRatios },
    reference(geometry) {
      const findSlope = slopes[domain](geometry);
      const slope = { x: 0, y: 0 };
      return (cell, { jumps }, rises) => {
        findSlope(cell, jumps, slope);
        risesAt(geometry.to[point], cell, slope, 1, rises);
      };
    },
  })),
);
