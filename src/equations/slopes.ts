// Derivatives in a cell by Green's theorem. The twin of shaders/equations/slopes.wgsl.
import type { Mesh } from '../mesh/mesh.ts';
import { scaledNormal } from '../mesh/sides.ts';

/** Fills `x` and `y` with the gradient of each field, from its values on the cell's sides. */
export function findGradients(
  mesh: Mesh,
  cell: number,
  centre: Float64Array,
  sides: Float64Array[],
  [x, y]: Float64Array[],
): void {
  x.fill(0);
  y.fill(0);
  for (let k = 0; k < sides.length; k++) {
    const nx = scaledNormal(mesh, sides.length * cell + k, 0) / mesh.areas[cell];
    const ny = scaledNormal(mesh, sides.length * cell + k, 1) / mesh.areas[cell];
    for (let field = 0; field < x.length; field++) {
      x[field] += nx * (sides[k][field] - centre[field]);
      y[field] += ny * (sides[k][field] - centre[field]);
    }
  }
}

/** The factor in [0, 1] that brings `wanted` down to `allowed`. */
export function factorUpTo(allowed: number, wanted: number): number {
  return wanted > allowed ? allowed / wanted : 1;
}
