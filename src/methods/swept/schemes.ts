// The schemes of one stage a step. Their planes are fitted with weights of distance⁻⁴. Distances are measured along
// axes in which the neighbours spread evenly, so a stretched mesh gets the weights of the mesh that it was stretched from.

import { MOST_SIDES } from '../../mesh/repair/polygons.ts';
import type { Stencil } from '../../mesh/stencil.ts';
import { type Fit, withinRange } from '../muscl/schemes/bounded.ts';
import { collocation, polygonFit } from '../muscl/schemes/coefficients.ts';
import { firstOrder } from '../muscl/schemes/first-order.ts';
import { leastSquaresSlope } from '../muscl/schemes/geometry.ts';
import type { Coefficients, Scheme } from '../muscl/schemes/scheme.ts';

const [x, y, weights] = [0, 1, 2].map(() => new Float64Array(MOST_SIDES));
const [midpointX, midpointY] = [0, 1].map(() => new Float64Array(3));

/** The weights that take the jumps to the plane's rise over an offset, which is given along the even axes. */
function fitRow(stencil: Stencil, dx: number, dy: number, out: Float64Array): void {
  const { neighbourX, neighbourY } = stencil;
  stencil.whiten(neighbourX, neighbourY, 0, x);
  stencil.whiten(neighbourX, neighbourY, 1, y);
  let xx = 0;
  let xy = 0;
  let yy = 0;
  for (let k = 0; k < neighbourX.length; k++) {
    const squared = x[k] * x[k] + y[k] * y[k];
    weights[k] = squared && 1 / (squared * squared);
    xx += weights[k] * x[k] * x[k];
    xy += weights[k] * x[k] * y[k];
    yy += weights[k] * y[k] * y[k];
  }
  for (let k = 0; k < neighbourX.length; k++)
    out[k] = (weights[k] * ((yy * dx - xy * dy) * x[k] + (xx * dy - xy * dx) * y[k])) / (xx * yy - xy * xy);
}

const midpointRow = (side: number): Coefficients => ({
  width: 3,
  compute(stencil, out) {
    stencil.whiten(stencil.midpointX, stencil.midpointY, 0, midpointX);
    stencil.whiten(stencil.midpointX, stencil.midpointY, 1, midpointY);
    fitRow(stencil, midpointX[side], midpointY[side], out);
  },
});

const slopeRow = (dx: number, dy: number): Coefficients => ({
  width: 'sides',
  compute: (stencil, out) => fitRow(stencil, dx, dy, out),
});

const WEIGHTED: Fit = {
  slope(geometry, cell, jumps, slope) {
    const { toNeighbour } = geometry;
    const first = jumps.length * cell;
    // Up to a common factor, the square of such a distance is the sum of the squares of its cross products with all the others.
    for (let k = 0; k < jumps.length; k++) {
      let squared = 0;
      for (let m = 0; m < jumps.length; m++) squared += toNeighbour.cross(first + k, first + m) ** 2;
      weights[k] = squared && (geometry.mesh.areas[cell] ** 2 / squared) ** 2;
    }
    leastSquaresSlope(geometry, cell, jumps, slope, weights);
  },
  onTriangles: {
    shader: collocation.m.shader,
    coefficients: { firstMidpointRow: midpointRow(0), secondMidpointRow: midpointRow(1) },
  },
  onPolygons: {
    shader: polygonFit.shader,
    coefficients: { ...polygonFit.coefficients, neighbourX: slopeRow(1, 0), neighbourY: slopeRow(0, 1) },
  },
};

const swept = withinRange(
  {
    name: 'swept',
    description: 'one stage a step: swept regions for transport, MUSCL–Hancock for systems',
    sweptDegree: 1,
  },
  ({ low }) => low,
  ({ high }) => high,
  WEIGHTED,
  'bounded',
);

/** It needs no plane. Its fit is in cubic-table.ts. */
const sweptCubic: Scheme = {
  ...firstOrder,
  name: 'swept-cubic',
  description: 'one stage a step, with cubics over swept regions; for advection',
  sweptDegree: 3,
  suits: (model) => model.swept?.flowTilt !== undefined,
  onPolygons: undefined,
  stepFactor: undefined,
};

export const sweptSchemes = [swept, sweptCubic];
