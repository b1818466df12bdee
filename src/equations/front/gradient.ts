import type { Mesh } from '../../mesh/mesh.ts';
import { Stencil } from '../../mesh/stencil.ts';

/** By axis, then side: a cell's least-squares gradient is Σ weight × (the jump across the side). */
export function gradientWeights(mesh: Mesh): [x: Float64Array, y: Float64Array] {
  const [alongX, alongY] = [0, 1].map(() => new Float64Array(mesh.twins.length));
  const stencil = new Stencil(mesh);
  const row = new Float64Array(mesh.sidesPerCell);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    alongX.set(stencil.moveTo(cell).fit(1, 0, row), row.length * cell);
    alongY.set(stencil.fit(0, 1, row), row.length * cell);
  }
  return [alongX, alongY];
}
