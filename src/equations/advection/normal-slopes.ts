// The geometry of diffusion: ∂u/∂n on each side of a cell, from the jumps to its neighbours.
import type { Mesh } from '../../mesh/mesh.ts';
import { scaledNormal, sidesOf } from '../../mesh/sides.ts';
import { Stencil } from '../../mesh/stencil.ts';

/** Weights that add up to more than this many times the two-point weight would stall the run. */
const MOST_STRETCH = 4;

export interface NormalSlopes {
  /** |S| ∂u/∂n on side s is Σ weights[sidesPerCell × s + m] × (the jump across side m of the same cell). None is negative. */
  weights: Float64Array;
  /** The sides where no such weights are exact for linear fields, and the two-point difference stands in. */
  inexactSides: number[];
}

/**
 * Writes each normal as a positive combination of the directions to two neighbours, as in the
 * nonlinear schemes of Le Potier. At a boundary the neighbour is the foot of the perpendicular from the centroid.
 */
export function normalSlopes(mesh: Mesh): NormalSlopes {
  const { sidesPerCell } = mesh;
  const weights = new Float64Array(sidesPerCell * mesh.twins.length);
  const inexactSides: number[] = [];
  const stencil = new Stencil(mesh);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const { neighbourX: x, neighbourY: y } = stencil.moveTo(cell);
    const count = sidesOf(mesh, cell).length;
    for (let k = 0; k < count; k++) {
      if (mesh.twins[sidesPerCell * cell + k] >= 0) continue;
      x[k] /= 2;
      y[k] /= 2;
    }
    for (let k = 0; k < count; k++) {
      const side = sidesPerCell * cell + k;
      const nx = scaledNormal(mesh, side, 0);
      const ny = scaledNormal(mesh, side, 1);
      const twoPoint = (nx * nx + ny * ny) / (x[k] * nx + y[k] * ny);
      weights[sidesPerCell * side + k] = twoPoint;
      if (mesh.twins[side] < 0) continue;
      let least = MOST_STRETCH * twoPoint;
      for (let a = 0; a < count; a++) {
        const b = (a + 1) % count;
        const determinant = x[a] * y[b] - y[a] * x[b];
        const alpha = (nx * y[b] - ny * x[b]) / determinant;
        const beta = (x[a] * ny - y[a] * nx) / determinant;
        if (!(Math.min(alpha, beta) > -1e-9 * twoPoint && alpha + beta < least)) continue;
        least = alpha + beta;
        weights.fill(0, sidesPerCell * side, sidesPerCell * side + count);
        weights[sidesPerCell * side + a] = Math.max(alpha, 0);
        weights[sidesPerCell * side + b] = Math.max(beta, 0);
      }
      if (least === MOST_STRETCH * twoPoint) inexactSides.push(side);
    }
  }
  return { weights, inexactSides };
}
