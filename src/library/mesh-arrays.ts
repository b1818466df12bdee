import { InputError } from '../errors.ts';
import type { Triangulation } from '../mesh/mesh.ts';

/** A mesh held in arrays. */
export interface Triangles {
  /** x and y of each point in turn. */
  points: ArrayLike<number>;
  /** Three points for each triangle, counted from 0, in either orientation. */
  triangles: ArrayLike<number>;
  /** By name: two points for each edge. */
  boundaries?: Record<string, ArrayLike<number>>;
}

/** A mesh of polygons held in arrays. */
export interface Cells extends Omit<Triangles, 'triangles'> {
  /** For each cell, its points in order round it. Hanging nodes may be listed or left out. */
  cells: ArrayLike<ArrayLike<number>>;
}

export function isInArrays(mesh: unknown): mesh is Triangles | Cells {
  return (
    typeof mesh === 'object' && mesh !== null && 'points' in mesh && ('triangles' in mesh || 'cells' in mesh)
  );
}

export async function fromArrays(mesh: Triangles | Cells): Promise<Triangulation> {
  const points = Float64Array.from(mesh.points);
  const indices = (list: ArrayLike<number>, where: string, group: number): Uint32Array => {
    const wrong = Array.prototype.findIndex.call(
      list,
      (index) => !Number.isInteger(index) || index < 0 || 2 * index >= points.length,
    );
    if (wrong >= 0)
      throw new InputError(
        `${where}[${wrong}]: ${list[wrong]} is not the index of a point. Use a flat list, counted from 0.`,
      );
    if (list.length % group !== 0)
      throw new InputError(`${where}: expected a flat list with ${group} points for each entry.`);
    return Uint32Array.from(list);
  };
  const boundaries = new Map(
    Object.entries(mesh.boundaries ?? {}).map(([name, edges]) => [
      name,
      indices(edges, `mesh.boundaries.${name}`, 2),
    ]),
  );
  if ('triangles' in mesh)
    return { points, triangles: indices(mesh.triangles, 'mesh.triangles', 3), boundaries };

  // Polygons get the same checks and repairs as those from a file.
  const [{ Draft }, { finish }] = await Promise.all([
    import('../formats/mesh/draft.ts'),
    import('../formats/mesh/finish.ts'),
  ]);
  const draft = new Draft('mesh');
  for (let point = 0; 2 * point < points.length; point++)
    draft.addPoint(point, points[2 * point], points[2 * point + 1]);
  for (let cell = 0; cell < mesh.cells.length; cell++) {
    if (!(mesh.cells[cell]?.length >= 3))
      throw new InputError(`mesh.cells[${cell}]: expected a list of at least three points.`);
    for (const point of indices(mesh.cells[cell], `mesh.cells[${cell}]`, 1)) draft.addCorner(point);
    draft.endCell(cell);
  }
  for (const [name, ends] of boundaries)
    for (let at = 0; at < ends.length; at += 2) draft.addEdge(name, ends[at], ends[at + 1]);
  return finish(draft, true);
}
