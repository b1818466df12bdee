// The multislope methods of Buffard and Clain (2010), §4: one limited scalar slope for each edge.
import { type ShaderFile, shader } from '../../../shaders.ts';
import { crossingStepFactor } from './coefficients.ts';
import type { Geometry, Vectors } from './geometry.ts';
import { type Limiter, limiters } from './limiters.ts';
import type { Coefficients, Reconstruct, Scheme } from './scheme.ts';

const NEXT = [1, 2, 0];
const LAST = [2, 0, 1];

function lengthsOf(vectors: Vectors): Float64Array {
  return vectors.x.map((_, side) => vectors.length(side));
}

/** By side: a direction's two components along the unit vectors of `basis` on the cell's other sides. */
function decompose(basis: Vectors, direction: (side: number) => [number, number]): Float64Array {
  const components = new Float64Array(2 * basis.x.length);
  for (let side = 0; side < basis.x.length; side++) {
    const k = side % 3;
    const [l, m] = [side - k + NEXT[k], side - k + LAST[k]];
    const [x, y] = direction(side);
    components[2 * side] = ((x * basis.y[m] - y * basis.x[m]) * basis.length(l)) / basis.cross(l, m);
    components[2 * side + 1] = ((y * basis.x[l] - x * basis.y[l]) * basis.length(m)) / basis.cross(l, m);
  }
  return components;
}

/** β of (34)–(36), or δ of (45)–(47): each unit vector in terms of the other two. */
function decomposeOwn(basis: Vectors): Float64Array {
  return decompose(basis, (side) => [basis.x[side] / basis.length(side), basis.y[side] / basis.length(side)]);
}

/** The slope in a decomposed direction, from the slopes on the other two sides. */
function combine(components: Float64Array, cell: number, k: number, slopes: Float64Array): number {
  const at = 2 * (3 * cell + k);
  return components[at] * slopes[NEXT[k]] + components[at + 1] * slopes[LAST[k]];
}

/** The multislope method at the points Q, §4.2. */
function atCrossings({ toNeighbour, to }: Geometry, { limit, gain }: Limiter): Reconstruct {
  const [distances, reaches] = [lengthsOf(toNeighbour), lengthsOf(to.q)];
  const beta = decomposeOwn(toNeighbour);
  const limited = Number.isFinite(gain);
  const rise = (side: number, jump: number, downstream: number, next: number, last: number): number => {
    const upstream = beta[2 * side] * next + beta[2 * side + 1] * last;
    const full = limit(downstream, upstream) * reaches[side];
    // Where Q is past halfway, a compressive limiter could overshoot the neighbour's value.
    return limited && Math.abs(full) > Math.abs(jump) ? jump : full;
  };
  return (cell, { jumps }, rises) => {
    const side = 3 * cell;
    const first = jumps[0] / distances[side];
    const second = jumps[1] / distances[side + 1];
    const third = jumps[2] / distances[side + 2];
    rises[0] = rise(side, jumps[0], first, second, third);
    rises[1] = rise(side + 1, jumps[1], second, third, first);
    rises[2] = rise(side + 2, jumps[2], third, first, second);
  };
}

/** The multislope method at the midpoints, §4.3. */
function atMidpoints({ toNeighbour: t, to: { m } }: Geometry, { limit }: Limiter): Reconstruct {
  const [distances, reaches] = [lengthsOf(t), lengthsOf(m)];
  const delta = decomposeOwn(m);
  // (53) and (54): r has a part along its own t, and a part across it that the other two t make up.
  const ownXi = t.x.map((x, side) => m.dot(side, { x, y: t.y[side] }) / (distances[side] * reaches[side]));
  const otherXi = decompose(t, (side) => [
    m.x[side] / reaches[side] - (ownXi[side] * t.x[side]) / distances[side],
    m.y[side] / reaches[side] - (ownXi[side] * t.y[side]) / distances[side],
  ]);
  const [p, q] = [new Float64Array(3), new Float64Array(3)];
  return (cell, { jumps }, rises) => {
    for (let k = 0; k < 3; k++) p[k] = jumps[k] / distances[3 * cell + k];
    for (let k = 0; k < 3; k++) q[k] = ownXi[3 * cell + k] * p[k] + combine(otherXi, cell, k, p);
    for (let k = 0; k < 3; k++) rises[k] = limit(q[k], combine(delta, cell, k, q)) * reaches[3 * cell + k];
  };
}

const crossingCoefficients: Record<string, Coefficients> = {
  firstWeights: {
    width: 2,
    compute({ weights }, out) {
      out[0] = weights[0];
      out[1] = weights[1];
    },
  },
  ratiosOverWeights: {
    width: 3,
    compute({ ratios, weights }, out) {
      for (let k = 0; k < 3; k++) out[k] = ratios[k] / weights[k];
    },
  },
};

/** Row k of (54), scaled to take the jumps to the downstream rise at the midpoint of side k. */
function downstreamRow(k: number): Coefficients {
  const [l, m] = [NEXT[k], LAST[k]];
  return {
    width: 3,
    compute({ neighbourX: x, neighbourY: y, midpointX, midpointY }, out) {
      out[k] = (midpointX[k] * x[k] + midpointY[k] * y[k]) / (x[k] ** 2 + y[k] ** 2);
      const acrossX = midpointX[k] - out[k] * x[k];
      const acrossY = midpointY[k] - out[k] * y[k];
      const area = x[l] * y[m] - y[l] * x[m] || 1;
      out[l] = (acrossX * y[m] - acrossY * x[m]) / area;
      out[m] = (acrossY * x[l] - acrossX * y[l]) / area;
    },
  };
}

/** The schemes at Q and at M. `files` define the limiter's `fn limit` and `COMPRESSIVE`. */
export function multislopeWith(name: string, limiter: Limiter, files: ShaderFile[]): Scheme[] {
  const limited = Number.isFinite(limiter.gain);
  const description = limited ? `a slope for each edge, with the ${name} limiter` : 'a slope for each edge';
  return [
    {
      name: `multislope-${name}-q`,
      description,
      keepsBounds: limited,
      needsHypothesis: true,
      stepFactor: limited ? (stencil) => crossingStepFactor(stencil, () => limiter.gain) : undefined,
      shaders: [...files, shader('methods/muscl/schemes/multislope-q')],
      coefficients: crossingCoefficients,
      reference: (geometry) => atCrossings(geometry, limiter),
    },
    {
      name: `multislope-${name}-m`,
      description,
      keepsBounds: false,
      needsHypothesis: true,
      shaders: [...files, shader('methods/muscl/schemes/multislope-m')],
      coefficients: { firstRow: downstreamRow(0), secondRow: downstreamRow(1), thirdRow: downstreamRow(2) },
      reference: (geometry) => atMidpoints(geometry, limiter),
    },
  ];
}

export const multislopeSchemes = Object.entries(limiters).flatMap(([name, limiter]) =>
  multislopeWith(name, limiter, [shader(`methods/muscl/limiters/${name}`)]),
);
