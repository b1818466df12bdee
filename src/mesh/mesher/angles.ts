import { formatPoint } from '../../errors.ts';
import { nextSide, previousSide } from '../triangles.ts';
import { type DelaunayMesh, INSERTED } from './delaunay.ts';
import { facingCotangent, pointAbove, shortestSide, sizeAlong, squaredLength } from './shape.ts';
import { type SizeField, sizeNewestPoint } from './sizing.ts';

const cotangent = (degrees: number) => 1 / Math.tan((degrees * Math.PI) / 180);

/** Ruppert's proof of termination holds up to 20.7°. */
const SKINNY = cotangent(20.5);
/** The height, in half lengths, from which a side fills 30°: Üngör's off-centre. */
const OFF_CENTRE = cotangent(30 / 2);
/** A gap narrower than this many sizes keeps its thin cells: good ones would be countless. */
const NARROWEST_GAP = 1e-4;
/** In sizes. Where breaklines meet at a small angle, halving would otherwise never end. */
const SHORTEST_BREAK = 0.3;

/** Ruppert's refinement: splits skinny cells, or the boundary sides that stand in the way. Returns whether any were. */
export function removeSmallAngles(mesh: DelaunayMesh, size: SizeField, resolution: number): boolean {
  const formerCount = mesh.cellCount;
  const queue: number[] = [];
  for (let cell = 0; cell < mesh.cellCount; cell++)
    if (sideToImprove(mesh, cell, resolution) >= 0) queue.push(cell);

  for (const cell of queue) {
    const side = sideToImprove(mesh, cell, resolution);
    if (side < 0) continue;
    const [x, y] = pointAbove(mesh, side, Math.min(OFF_CENTRE, facingCotangent(mesh, side)));
    let outcome = mesh.insert(cell, x, y);
    if (outcome >= 0) outcome = halve(mesh, outcome, resolution);
    if (outcome !== INSERTED) continue;
    sizeNewestPoint(mesh, size);
    queue.push(cell);
    for (const made of mesh.fan) queue.push(made);
  }
  return mesh.cellCount > formerCount;
}

/** Splits a fixed side, unless it is too short already. */
function halve(mesh: DelaunayMesh, side: number, resolution: number): number {
  const isBreak = mesh.twins[side] >= 0;
  const shortest = isBreak ? SHORTEST_BREAK * sizeAlong(mesh, side) : resolution;
  if (squaredLength(mesh, side) <= shortest ** 2) return side;
  const [x, y] = pointAbove(mesh, side, 0);
  return isBreak ? mesh.splitBreak(side, x, y) : mesh.splitBoundary(side, x, y, 0);
}

/** The shortest side of a cell whose smallest angle is too small and can be mended; otherwise -1. */
function sideToImprove(mesh: DelaunayMesh, cell: number, resolution: number): number {
  const side = shortestSide(mesh, cell);
  if (facingCotangent(mesh, side) <= SKINNY) return -1;
  const isOutlineCorner = mesh.isFixed(nextSide(side)) && mesh.isFixed(previousSide(side));
  const shortest = Math.max(resolution, NARROWEST_GAP * sizeAlong(mesh, side));
  return isOutlineCorner || squaredLength(mesh, side) < shortest ** 2 ? -1 : side;
}

/** A sentence about the angles under 20° that remain, if any do. */
export function noteSmallAngles(mesh: DelaunayMesh): string[] {
  let worst = 0;
  for (let side = 1; side < 3 * mesh.cellCount; side++) {
    if (facingCotangent(mesh, side) > facingCotangent(mesh, worst)) worst = side;
  }
  const degrees = Number(((Math.atan2(1, facingCotangent(mesh, worst)) * 180) / Math.PI).toPrecision(3));
  if (degrees >= 20) return [];
  return [
    `The outline${mesh.breaks.size > 0 ? ' or a breakline' : ''} is so sharp or narrow near ${formatPoint(...pointAbove(mesh, worst, 0))} that a cell has an ` +
      `angle of ${degrees}°, which shortens the time step.`,
  ];
}
