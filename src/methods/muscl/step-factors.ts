import type { Mesh } from '../../mesh/mesh.ts';
import { isPadding, sideWeight } from '../../mesh/sides.ts';
import { SMALLEST_WEIGHT, Stencil } from '../../mesh/stencil.ts';
import type { Scheme } from './schemes/scheme.ts';

/** A cell's stencil as a scheme gets to see it: collapsed where the scheme must fall back. */
export function stencilsFor(mesh: Mesh, { needsHypothesis }: Scheme): (cell: number) => Stencil {
  const stencil = new Stencil(mesh);
  return (cell) => {
    stencil.moveTo(cell);
    if (needsHypothesis && !(stencil.smallestWeight >= SMALLEST_WEIGHT)) stencil.collapse();
    return stencil;
  };
}

/** By cell: the scheme's step factor. */
export function stepFactors(mesh: Mesh, scheme: Scheme): (cell: number) => number {
  const stencilOf = stencilsFor(mesh, scheme);
  return (cell) => scheme.stepFactor?.(stencilOf(cell)) ?? 1;
}

/** The rate, times the area, at which edges with these speeds draw on a cell; `factor` as in `Scheme`. */
export function outflowBound(
  mesh: Mesh,
  cell: number,
  speeds: Float64Array,
  factor: number | undefined,
): number {
  let [sum, most] = [0, 0];
  for (let k = 0, side = mesh.sidesPerCell * cell; k < speeds.length && !isPadding(mesh, side); k++, side++) {
    sum += speeds[k];
    most = Math.max(most, speeds[k] / sideWeight(mesh, side));
  }
  return factor === undefined ? 3 * most : factor * sum;
}
