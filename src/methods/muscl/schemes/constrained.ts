// The reconstructions of Gersbacher and Nolte, with unit weights in (3). Their admissible set (5) is the
// TVD domain of Buffard and Clain. Systems get the set of §4.3, which bounds the values on the edges.
import { shader } from '../../../shaders.ts';
import { collocation, midpointShares, planeNormal } from './coefficients.ts';
import { constrainedOnPolygons } from './constrained-polygons.ts';
import {
  type FindSlope,
  type Geometry,
  intermediateWeight,
  leastSquaresSlope,
  risesAt,
  Vectors,
} from './geometry.ts';
import { limitingFactor } from './monoslope.ts';
import { bestSlopeWithin } from './optimal.ts';
import type { Coefficients, Reconstruct, Scheme } from './scheme.ts';

/** Weights this close are equal. On regular and refined meshes most are, and the LP has many optima. */
const TIE = 1e-6;

/** By side: how many sides have a larger weight, and so are cut before it. */
const cuttingTurns: Coefficients = {
  width: 3,
  compute({ weights }, out) {
    for (let k = 0; k < 3; k++)
      out[k] = +(weights[(k + 1) % 3] > weights[k] + TIE) + +(weights[(k + 2) % 3] > weights[k] + TIE);
  },
};

/** §2: the least-squares slope, scaled until its rises at `points` lie between zero and the jumps. */
function limitedFit(geometry: Geometry, points: Vectors): FindSlope {
  return (cell, jumps, slope) => {
    leastSquaresSlope(geometry, cell, jumps, slope);
    const factor = limitingFactor(points, cell, slope, jumps);
    slope.x *= factor;
    slope.y *= factor;
  };
}

/** (6). A plane's rises at the centroids have Σ weight × rise = 0, which makes this a continuous knapsack. */
function steepestSlope(geometry: Geometry): FindSlope {
  const { toNeighbour } = geometry;
  const [weights, plane] = [new Float64Array(3), new Float64Array(3)];
  const order = [0, 1, 2];
  return (cell, jumps, slope) => {
    for (let k = 0; k < 3; k++)
      weights[k] = toNeighbour.cross(3 * cell + ((k + 1) % 3), 3 * cell + ((k + 2) % 3));
    const tie = TIE * (weights[0] + weights[1] + weights[2]);
    plane.set(jumps);
    for (const heaviest of order.sort((k, l) => weights[l] - weights[k])) {
      const excess = weights[0] * plane[0] + weights[1] * plane[1] + weights[2] * plane[2];
      const cut = order.filter(
        (k) => Math.abs(weights[k] - weights[heaviest]) <= tie && plane[k] * excess > 0,
      );
      const load = cut.reduce((sum, k) => sum + weights[k] * plane[k], 0);
      for (const k of cut) plane[k] *= Math.max(0, 1 - excess / load);
    }
    leastSquaresSlope(geometry, cell, plane, slope);
  };
}

/** Finds a slope whose rises at `points` lie between zero and the jumps. */
type Method = (geometry: Geometry, points: Vectors) => FindSlope;

function atMidpoints(geometry: Geometry, findSlope: FindSlope): Reconstruct {
  const slope = { x: 0, y: 0 };
  return (cell, { jumps }, rises) => {
    findSlope(cell, jumps, slope);
    risesAt(geometry.to.m, cell, slope, 1, rises);
  };
}

/** The set of §4.3 is (5) at other points. The LP keeps the centroids, so its edge values need clipping. */
function keptPositive(geometry: Geometry, method: Method): Reconstruct {
  const { m } = geometry.to;
  const shares = m.x.map((_, side) => intermediateWeight(geometry, side));
  const points = new Vectors(shares.length);
  for (const [side, share] of shares.entries()) points.set(side, m.x[side] / share, m.y[side] / share);
  const reconstruct = atMidpoints(geometry, method(geometry, points));
  return (cell, around, rises) => {
    reconstruct(cell, around, rises);
    for (let k = 0; k < 3; k++) {
      const reach = shares[3 * cell + k] * around.jumps[k];
      rises[k] = Math.min(Math.max(rises[k], Math.min(reach, 0)), Math.max(reach, 0));
    }
  };
}

/** Files in shaders/methods/muscl/schemes, and the coefficients that they read. */
function wgsl(
  files: string[],
  coefficients: Scheme['coefficients'],
): Pick<Scheme, 'shaders' | 'coefficients'> {
  return {
    shaders: [collocation.m.shader, ...files.map((file) => shader(`methods/muscl/schemes/${file}`))],
    coefficients: { ...collocation.m.coefficients, ...coefficients },
  };
}

export const constrainedSchemes: Scheme[] = [
  {
    name: 'monoslope-lsf',
    description: "least-squares slope, scaled so that it passes no neighbour's value",
    method: limitedFit,
    scalar: wgsl(['scaling', 'monoslope-tvd'], { planeNormal }),
    positive: wgsl(['scaling', 'monoslope-lsf-positive'], { midpointShares }),
  },
  {
    name: 'monoslope-qp',
    description: "the slope of least squared misfit that passes no neighbour's value",
    method: bestSlopeWithin,
    scalar: wgsl(['nearest-plane', 'monoslope-qp'], { planeNormal }),
    positive: wgsl(['monoslope-qp-positive'], { midpointShares }),
  },
  {
    name: 'monoslope-lp',
    description: "the slope of least absolute misfit that passes no neighbour's value",
    method: steepestSlope,
    scalar: wgsl(['steepest-plane', 'monoslope-lp'], { planeNormal, cuttingTurns }),
    positive: wgsl(['steepest-plane', 'monoslope-lp-positive'], {
      planeNormal,
      cuttingTurns,
      midpointShares,
    }),
  },
].map(({ name, description, method, scalar, positive }): Scheme => {
  const common = { name, description, keepsBounds: false, needsHypothesis: true };
  return {
    ...common,
    ...scalar,
    onPolygons: constrainedOnPolygons(name, description),
    reference: (geometry) => atMidpoints(geometry, method(geometry, geometry.toNeighbour)),
    forSystems: { ...common, ...positive, reference: (geometry) => keptPositive(geometry, method) },
  };
});
