import type { Mesh } from '../../mesh/mesh.ts';
import { Stencil } from '../../mesh/stencil.ts';

/** By axis, then side: a cell's least-squares gradient is Σ weight × (the jump across the side). */
export function gradientWeights(mesh: Mesh): [x: Float64Array, y: Float64Array] {
  const [alongX, alongY] = [0, 1].map(() => new Float64Array(3 * mesh.cellCount));
  const stencil = new Stencil(mesh);
  const row = new Float64Array(3);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    alongX.set(stencil.moveTo(cell).fit(1, 0, row), 3 * cell);
    alongY.set(stencil.fit(0, 1, row), 3 * cell);
  }
  return [alongX, alongY];
}
