// Least-squares slopes, scaled so that the midpoint values stay within the range of nearby cells: that of the
// neighbours (Barth and Jespersen 1989), or of all that share a vertex (Park, Yoon and Kim 2010).
import { shader } from '../../../shaders.ts';
import { collocation, polygonFit } from './coefficients.ts';
import { leastSquaresSlope, risesAt } from './geometry.ts';
import type { Around, Scheme } from './scheme.ts';

/** A way to fit a plane: in f64, and for shaders on triangles and on polygons. */
export interface Fit {
  slope: typeof leastSquaresSlope;
  onTriangles: typeof polygonFit;
  onPolygons: typeof polygonFit;
}

const UNWEIGHTED: Fit = { slope: leastSquaresSlope, onTriangles: collocation.m, onPolygons: polygonFit };

export function withinRange(
  identity: Pick<Scheme, 'name' | 'description' | 'usesVertexRange' | 'sweptDegree'>,
  lowest: (around: Around) => number,
  highest: (around: Around) => number,
  { slope: findSlope, onTriangles, onPolygons } = UNWEIGHTED,
  file = identity.name,
): Scheme {
  const fittedBy = (fit: typeof polygonFit): Scheme => ({
    ...identity,
    keepsBounds: true,
    shaders: [
      fit.shader,
      shader('methods/muscl/schemes/within-range'),
      shader(`methods/muscl/schemes/${file}`),
    ],
    coefficients: fit.coefficients,
    reference(geometry) {
      const slope = { x: 0, y: 0 };
      return (cell, around, rises) => {
        findSlope(geometry, cell, around.jumps, slope);
        const low = lowest(around);
        const high = highest(around);
        let factor = 1;
        for (let k = 0; k < rises.length; k++) {
          const rise = geometry.to.m.dot(rises.length * cell + k, slope);
          if (rise > high) factor = Math.min(factor, high / rise);
          if (rise < low) factor = Math.min(factor, low / rise);
        }
        risesAt(geometry.to.m, cell, slope, factor, rises);
      };
    },
  });
  return { ...fittedBy(onTriangles), onPolygons: fittedBy(onPolygons) };
}

export const bounded = withinRange(
  {
    name: 'bounded',
    description: 'least-squares slope within the range of the cells that share a vertex',
    usesVertexRange: true,
  },
  ({ low }) => low,
  ({ high }) => high,
);

export const barthJespersen = withinRange(
  { name: 'barth-jespersen', description: 'least-squares slope within the range of the neighbours' },
  ({ jumps }) => jumps.reduce((least, jump) => Math.min(least, jump), 0),
  ({ jumps }) => jumps.reduce((most, jump) => Math.max(most, jump), 0),
);
