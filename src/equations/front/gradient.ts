import type { Mesh } from '../../mesh/mesh.ts';
import { Stencil } from '../../mesh/stencil.ts';

/** By axis, then side: a cell's least-squares gradient is Σ weight × (the jump across the side). */
export function gradientWeights(mesh: Mesh): [x: Float64Array, y: Float64Array] {
  const [alongX, alongY] = [0, 1].map(() => new Float64Array(3 * mesh.cellCount));
  const stencil = new Stencil(mesh);
  const dot = (a: Float64Array, b: Float64Array): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const { neighbourX: x, neighbourY: y } = stencil.moveTo(cell);
    const [xx, xy, yy] = [dot(x, x), dot(x, y), dot(y, y)];
    for (let k = 0; k < 3; k++) {
      alongX[3 * cell + k] = (yy * x[k] - xy * y[k]) / (xx * yy - xy * xy);
      alongY[3 * cell + k] = (xx * y[k] - xy * x[k]) / (xx * yy - xy * xy);
    }
  }
  return [alongX, alongY];
}
