// Least-squares slopes, scaled so that the midpoint values stay within the range of nearby cells.
import { shader } from '../../../shaders.ts';
import { collocation } from './coefficients.ts';
import { leastSquaresSlope, risesAt } from './geometry.ts';
import type { Around, Scheme } from './scheme.ts';

function withinRange(
  name: string,
  lowest: (around: Around) => number,
  highest: (around: Around) => number,
): Omit<Scheme, 'description'> {
  return {
    name,
    keepsBounds: true,
    shaders: [
      collocation.m.shader,
      shader('methods/muscl/schemes/scaling'),
      shader(`methods/muscl/schemes/${name}`),
    ],
    coefficients: collocation.m.coefficients,
    reference(geometry) {
      const slope = { x: 0, y: 0 };
      return (cell, around, rises) => {
        leastSquaresSlope(geometry, cell, around.jumps, slope);
        let factor = 1;
        for (let k = 0; k < 3; k++) {
          const rise = geometry.to.m.dot(3 * cell + k, slope);
          if (rise > highest(around)) factor = Math.min(factor, highest(around) / rise);
          if (rise < lowest(around)) factor = Math.min(factor, lowest(around) / rise);
        }
        risesAt(geometry.to.m, cell, slope, factor, rises);
      };
    },
  };
}

export const bounded: Scheme = {
  ...withinRange(
    'bounded',
    ({ low }) => low,
    ({ high }) => high,
  ),
  description: 'least-squares slope within the range of the cells that share a vertex',
  usesVertexRange: true,
};

export const barthJespersen: Scheme = {
  ...withinRange(
    'barth-jespersen',
    ({ jumps }) => Math.min(0, jumps[0], jumps[1], jumps[2]),
    ({ jumps }) => Math.max(0, jumps[0], jumps[1], jumps[2]),
  ),
  description: 'least-squares slope within the range of the three neighbours',
};
