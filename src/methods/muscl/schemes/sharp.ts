// Transport of step functions after Batteux et al. (2022), §2.3, on triangles. docs/sharp.md proves its bounds.
import { shader } from '../../../shaders.ts';
import { collocation } from './coefficients.ts';
import { leastSquaresSlope, risesAt } from './geometry.ts';
import type { Scheme } from './scheme.ts';

/** The most for which no midpoint value can leave the range. */
const STEEPNESS = Math.sqrt(3 / 2);
/** Below this share of the range a plane has no direction to speak of, and is no longer normalised. */
const FAINT_PLANE = 0.02;

export const sharp: Scheme = {
  name: 'sharp',
  description: 'keeps steps a few cells wide, and turns smooth profiles into steps',
  keepsBounds: true,
  usesVertexRange: true,
  // Under a nonlinear law it would steepen rarefactions into shocks.
  suits: ({ carriedByFlow }) => carriedByFlow === true,
  shaders: [collocation.m.shader, shader('methods/muscl/schemes/sharp')],
  coefficients: collocation.m.coefficients,
  reference(geometry) {
    const slope = { x: 0, y: 0 };
    return (cell, { jumps, low, high }, rises) => {
      leastSquaresSlope(geometry, cell, jumps, slope);
      risesAt(geometry.to.m, cell, slope, 1, rises);
      const span = high - low;
      const norm = Math.max(Math.hypot(rises[0], rises[1], rises[2]), FAINT_PLANE * span);
      // The slope of a tanh profile is proportional to (u − least)(greatest − u) / (greatest − least).
      const factor = norm > 0 ? STEEPNESS * (-low / span) * (high / norm) : 0;
      for (let k = 0; k < 3; k++) rises[k] *= factor;
    };
  },
};
