// The classical monoslope methods of Buffard and Clain (2010), §2: predict a slope, then scale it.
import { shader } from '../../../shaders.ts';
import { collocation, crossingStepFactor, planeNormal } from './coefficients.ts';
import { leastSquaresSlope, risesAt, type Vector, type Vectors } from './geometry.ts';
import { COLLOCATIONS, type Collocation, type Scheme } from './scheme.ts';

/** (17): the largest factor up to 1 that keeps the rise at each point between zero and the jump. */
export function limitingFactor(points: Vectors, cell: number, slope: Vector, jumps: Float64Array): number {
  let factor = 1;
  for (let k = 0; k < 3; k++) {
    const rise = points.dot(3 * cell + k, slope);
    if (rise !== 0) factor = Math.min(factor, Math.max(0, jumps[k] / rise));
  }
  return factor;
}

function monoslope(
  domain: 'unlimited' | 'mp' | 'tvd',
  point: Collocation,
): Pick<Scheme, 'name' | 'shaders' | 'coefficients' | 'reference'> {
  return {
    name: `monoslope-${domain}-${point}`,
    shaders: [
      collocation[point].shader,
      shader('methods/muscl/schemes/scaling'),
      shader(`methods/muscl/schemes/monoslope-${domain}`),
    ],
    coefficients: { ...collocation[point].coefficients, ...(domain === 'tvd' && { planeNormal }) },
    reference(geometry) {
      const slope = { x: 0, y: 0 };
      // Staying below the interpolated value at Q (§2.2.3) is staying below the neighbour's at its centroid.
      const constrained = domain === 'tvd' ? geometry.toNeighbour : geometry.to[point];
      const points = geometry.to[point];
      return (cell, { jumps }, rises) => {
        leastSquaresSlope(geometry, cell, jumps, slope);
        const factor = domain === 'unlimited' ? 1 : limitingFactor(constrained, cell, slope, jumps);
        risesAt(points, cell, slope, factor, rises);
      };
    },
  };
}

/** What holds for any slope in the MP or the TVD domain, whose constraints stand at Q. */
export function constrainedAtCrossings(
  domain: 'mp' | 'tvd',
  point: Collocation,
): Pick<Scheme, 'keepsBounds' | 'needsHypothesis' | 'stepFactor'> {
  if (point === 'm') return { keepsBounds: false, needsHypothesis: true };
  return {
    keepsBounds: true,
    needsHypothesis: true,
    stepFactor: (stencil) =>
      crossingStepFactor(stencil, (k) => (domain === 'mp' ? 1 / stencil.ratios[k] : 1)),
  };
}

export const monoslopeSchemes: Scheme[] = COLLOCATIONS.flatMap((point) => [
  { ...monoslope('unlimited', point), description: 'least-squares slope', keepsBounds: false },
  {
    ...monoslope('mp', point),
    description: 'least-squares slope, scaled so that edge values lie between the two cells',
    ...(point === 'q' ? constrainedAtCrossings('mp', point) : { keepsBounds: true }),
  },
  {
    ...monoslope('tvd', point),
    description: 'least-squares slope, scaled into the TVD domain',
    ...constrainedAtCrossings('tvd', point),
  },
]);
