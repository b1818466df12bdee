// The geometry of diffusion: ∂u/∂n on each side of a cell, from the jumps to its neighbours.
import type { Mesh } from '../../mesh/mesh.ts';
import { scaledNormal } from '../../mesh/sides.ts';
import { Stencil } from '../../mesh/stencil.ts';

/** Weights that add up to more than this many times the two-point weight would stall the run. */
const MOST_STRETCH = 4;

export interface NormalSlopes {
  /** |S| ∂u/∂n on side s is Σ weights[3s + m] × (the jump across side m of the same cell). None is negative. */
  weights: Float64Array;
  /** The sides where no such weights are exact for linear fields, and the two-point difference stands in. */
  inexactSides: number[];
}

/**
 * Writes each normal as a positive combination of the directions to two neighbours, as in Le Potier's
 * nonlinear schemes. At a boundary the neighbour is the foot of the perpendicular from the centroid.
 */
export function normalSlopes(mesh: Mesh): NormalSlopes {
  const weights = new Float64Array(9 * mesh.cellCount);
  const inexactSides: number[] = [];
  const stencil = new Stencil(mesh);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const { neighbourX: x, neighbourY: y } = stencil.moveTo(cell);
    for (let k = 0; k < 3; k++) {
      if (mesh.twins[3 * cell + k] >= 0) continue;
      x[k] /= 2;
      y[k] /= 2;
    }
    for (let k = 0; k < 3; k++) {
      const side = 3 * cell + k;
      const nx = scaledNormal(mesh, side, 0);
      const ny = scaledNormal(mesh, side, 1);
      const twoPoint = (nx * nx + ny * ny) / (x[k] * nx + y[k] * ny);
      weights[3 * side + k] = twoPoint;
      if (mesh.twins[side] < 0) continue;
      let least = MOST_STRETCH * twoPoint;
      for (let a = 0; a < 3; a++) {
        const b = (a + 1) % 3;
        const determinant = x[a] * y[b] - y[a] * x[b];
        const alpha = (nx * y[b] - ny * x[b]) / determinant;
        const beta = (x[a] * ny - y[a] * nx) / determinant;
        if (!(Math.min(alpha, beta) > -1e-9 * twoPoint && alpha + beta < least)) continue;
        least = alpha + beta;
        weights[3 * side + a] = Math.max(alpha, 0);
        weights[3 * side + b] = Math.max(beta, 0);
        weights[3 * side + ((a + 2) % 3)] = 0;
      }
      if (least === MOST_STRETCH * twoPoint) inexactSides.push(side);
    }
  }
  return { weights, inexactSides };
}
