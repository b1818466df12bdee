// The reconstructions of Gersbacher and Nolte on polygons. The shaders add constraints one by one; the reference
// tries every side of the admissible set.
import { shader } from '../../../shaders.ts';
import { midpointShares, polygonFit } from './coefficients.ts';
import {
  type Geometry,
  intermediateWeight,
  leastSquaresSlope,
  risesAt,
  type Vector,
  type Vectors,
} from './geometry.ts';
import type { Reconstruct, Scheme } from './scheme.ts';

/** The files in shaders/methods/muscl/schemes/polygons explain these. */
const SLACK = 1e-3;
const PARALLEL = 1e-4;
const PUSH = 16;
/** What rounding in f64 may add to a rise, as a share of the largest jump. */
const ROUNDING = 1e-12;

/** The slopes whose rise at each of a cell's points lies between zero and its reach. */
interface Admissible {
  points: Vectors;
  reach: Float64Array;
}

/** One cell's problem, scaled so that the largest jump is 1. */
interface Fit {
  geometry: Geometry;
  cell: number;
  jumps: Float64Array;
  within: Admissible;
}

const isBetween = (rise: number, reach: number): boolean =>
  rise >= Math.min(reach, 0) - ROUNDING && rise <= Math.max(reach, 0) + ROUNDING;

function freeSlope({ geometry, cell, jumps }: Fit): Vector {
  const slope = { x: 0, y: 0 };
  leastSquaresSlope(geometry, cell, jumps, slope);
  return slope;
}

/** The limited least-squares fit of their §2. */
function limitedFit(fit: Fit): Vector {
  const { points, reach } = fit.within;
  const slope = freeSlope(fit);
  const factor = reach.reduce((least, bound, k) => {
    const rise = points.dot(reach.length * fit.cell + k, slope);
    return Math.min(least, (Math.max(bound * Math.sign(rise), 0) + SLACK) / Math.abs(rise));
  }, 1);
  return { x: factor * slope.x, y: factor * slope.y };
}

/** (7): the free slope if it is admissible, and otherwise the best on a side of the admissible set. */
function bestFit(fit: Fit): Vector {
  const { geometry, cell, jumps, within } = fit;
  const first = jumps.length * cell;
  const free = freeSlope(fit);
  if (within.reach.every((reach, k) => isBetween(within.points.dot(first + k, free), reach))) return free;
  const misfit = (slope: Vector): number =>
    jumps.reduce((sum, jump, k) => sum + (jump - geometry.toNeighbour.dot(first + k, slope)) ** 2, 0);
  let best = { x: 0, y: 0 };
  for (let k = 0; k < jumps.length && within.points.length(first + k) > 0; k++) {
    for (const rise of [0, within.reach[k]]) {
      const slope = bestOnLine(fit, k, rise);
      if (slope && misfit(slope) < misfit(best)) best = slope;
    }
  }
  return best;
}

/** The best admissible slope, if any, among those with this rise at point k: foot + λ along. */
function bestOnLine(
  { geometry: { toNeighbour }, cell, jumps, within }: Fit,
  k: number,
  rise: number,
): Vector | undefined {
  const { points, reach } = within;
  const first = jumps.length * cell;
  const square = points.length(first + k) ** 2;
  const [x, y] = [points.x[first + k] / square, points.y[first + k] / square];
  const [foot, along] = [
    { x: rise * x, y: rise * y },
    { x: -y, y: x },
  ];
  let [from, to, pull, stiffness] = [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY, 0, 0];
  for (let m = 0, side = first; m < jumps.length; m++, side++) {
    pull += (jumps[m] - toNeighbour.dot(side, foot)) * toNeighbour.dot(side, along);
    stiffness += toNeighbour.dot(side, along) ** 2;
    const [start, rate] = [points.dot(side, foot), points.dot(side, along)];
    if (Math.abs(rate) > (PARALLEL * points.length(side)) / points.length(first + k)) {
      from = Math.max(from, Math.min(-start / rate, (reach[m] - start) / rate));
      to = Math.min(to, Math.max(-start / rate, (reach[m] - start) / rate));
    } else if (!isBetween(start, reach[m])) return undefined;
  }
  if (from > to + ROUNDING / PARALLEL) return undefined;
  const lambda = Math.min(Math.max(pull / stiffness, from), to);
  return { x: foot.x + lambda * along.x, y: foot.y + lambda * along.y };
}

/** (6), as the best fit to data that lie far beyond the jumps. It keeps the set (5) for systems too. */
function steepestFit({ geometry, cell, jumps }: Fit): Vector {
  const within = { points: geometry.toNeighbour, reach: jumps };
  return bestFit({ geometry, cell, within, jumps: jumps.map((jump) => jump + PUSH * Math.sign(jump)) });
}

const METHODS: Record<string, (fit: Fit) => Vector> = {
  'monoslope-lsf': limitedFit,
  'monoslope-qp': bestFit,
  'monoslope-lp': steepestFit,
};

function reconstruction(geometry: Geometry, method: (fit: Fit) => Vector, boundsEdges: boolean): Reconstruct {
  const points = boundsEdges ? geometry.to.m : geometry.toNeighbour;
  const shares = points.x.map((_, side) => (boundsEdges ? intermediateWeight(geometry, side) : 1));
  return (cell, around, rises) => {
    const size = around.jumps.reduce((most, jump) => Math.max(most, Math.abs(jump)), 0);
    if (size === 0) return void rises.fill(0);
    const jumps = around.jumps.map((jump) => jump / size);
    const reach = jumps.map((jump, k) => shares[jumps.length * cell + k] * jump);
    risesAt(geometry.to.m, cell, method({ geometry, cell, jumps, within: { points, reach } }), size, rises);
    for (let k = 0; boundsEdges && k < rises.length; k++)
      rises[k] = Math.min(Math.max(rises[k], size * Math.min(reach[k], 0)), size * Math.max(reach[k], 0));
  };
}

export function constrainedOnPolygons(name: string, description: string): Scheme {
  const form = (boundsEdges: boolean): Scheme => ({
    name,
    description,
    keepsBounds: false,
    shaders: [
      polygonFit.shader,
      ...['constrained', 'nearest-slope', name].map((file) =>
        shader(`methods/muscl/schemes/polygons/${file}`),
      ),
      { name: '(scheme)', text: `const BOUNDS_EDGES = ${boundsEdges};` },
    ],
    coefficients: { ...polygonFit.coefficients, midpointShares },
    reference: (geometry) => reconstruction(geometry, METHODS[name], boundsEdges),
  });
  return { ...form(false), forSystems: form(true) };
}
