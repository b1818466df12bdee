import { isPadding } from '../../mesh/sides.ts';
import type { Problem } from '../backend.ts';
import { newRows } from '../muscl/reference/rows.ts';
import { outflowShare } from './groups.ts';

/**
 * A cell's rate before any flux is known, from the waves in its own values and at its boundary edges. The twin of
 * `measureCell` in shaders/methods/swept/levels.wgsl.
 */
export function ownRate({
  mesh,
  model,
  conditions,
}: Omit<Problem, 'stepping'>): (cell: number, values: Float64Array, t: number) => number {
  const { physics } = model;
  const [centre, low, high, beyond] = newRows(4, model.valueCount);
  const [neighbours, sides] = [0, 1].map(() => newRows(mesh.sidesPerCell, model.valueCount));
  const ignored = new Float64Array(model.conserved.length);
  return (cell, values, t) => {
    for (const row of [centre, low, high, ...neighbours]) row.set(values);
    physics.restateStencil?.(cell, { centre, neighbours, low, high });
    for (const row of [...neighbours, ...sides]) row.set(centre);
    physics.adjustFaces?.(cell, t, centre, neighbours, sides);
    const [inner] = sides;
    let speeds = 0;
    for (let k = 0, side = sides.length * cell; k < sides.length && !isPadding(mesh, side); k++, side++) {
      const edge = ~mesh.twins[side];
      if (edge < 0)
        speeds +=
          physics.ownSpeed?.(side, centre) ?? physics.edgeFlux(side, t, centre, centre, centre, ignored);
      else {
        physics.ghosts[conditions.at(edge).type](edge, inner, beyond, t);
        speeds += physics.edgeFlux(side, t, centre, inner, beyond, ignored);
      }
    }
    return (
      (outflowShare(model) * speeds) / mesh.areas[cell] + (physics.source?.(cell, t, centre, ignored) ?? 0)
    );
  };
}
