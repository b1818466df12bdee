import { cellOf } from '../triangles.ts';
import { type DelaunayMesh, INSERTED } from './delaunay.ts';
import { facingCotangent, pointAbove, sizeAlong, squaredCircumradius, squaredLength } from './shape.ts';
import { GRADING, type SizeField, sizeNewestPoint } from './sizing.ts';

/** A cell is finished when its circumradius is below this many sizes; an equilateral one has 0.58. */
const FINISHED_RADIUS = 0.75;

/**
 * Fills the inside with points, layer by layer from the boundary (Rebay's frontal Delaunay method): a cell that is
 * too large and borders a finished one gets the point that makes an ideal triangle on the side they share.
 */
export function advanceFront(mesh: DelaunayMesh, size: SizeField): void {
  let finished = new Uint8Array(mesh.corners.length / 3);
  let layer: number[] = [];
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    finished[cell] = Number(isSmallEnough(mesh, cell));
    layer.push(cell);
  }

  while (layer.length > 0) {
    const nextLayer: number[] = [];
    for (const cell of layer) {
      const side = finished[cell] ? -1 : frontSide(mesh, finished, cell);
      if (side < 0) continue;
      if (!insertIdealPoint(mesh, side)) {
        finished[cell] = 1;
        for (let k = 0; k < 3; k++) {
          if (mesh.twins[3 * cell + k] >= 0) nextLayer.push(cellOf(mesh.twins[3 * cell + k]));
        }
        continue;
      }
      sizeNewestPoint(mesh, size);
      if (mesh.cellCount > finished.length) {
        const former = finished;
        finished = new Uint8Array(mesh.corners.length / 3);
        finished.set(former);
      }
      for (const made of mesh.fan) {
        finished[made] = Number(isSmallEnough(mesh, made));
        const outer = mesh.twins[3 * made];
        if (!finished[made]) nextLayer.push(made);
        else if (outer >= 0 && !finished[cellOf(outer)]) nextLayer.push(cellOf(outer));
      }
    }
    layer = nextLayer;
  }
}

function isSmallEnough(mesh: DelaunayMesh, cell: number): boolean {
  const { sizes, corners } = mesh;
  const a = sizes[corners[3 * cell]];
  const b = sizes[corners[3 * cell + 1]];
  const c = sizes[corners[3 * cell + 2]];
  const radius = Math.sqrt(squaredCircumradius(mesh, cell));
  // The second limit grades the coarse side of a jump in size.
  return radius < FINISHED_RADIUS * Math.min((a + b + c) / 3, Math.min(a, b, c) + 2 * GRADING * radius);
}

/** The shortest side of a cell that is fixed or lies on a finished cell, or -1. */
function frontSide(mesh: DelaunayMesh, finished: Uint8Array, cell: number): number {
  let best = -1;
  for (let side = 3 * cell; side < 3 * cell + 3; side++) {
    if (!mesh.isFixed(side) && !finished[cellOf(mesh.twins[side])]) continue;
    if (best < 0 || squaredLength(mesh, side) < squaredLength(mesh, best)) best = side;
  }
  return best;
}

function insertIdealPoint(mesh: DelaunayMesh, side: number): boolean {
  const ideal = Math.sqrt(Math.max(1, (4 * sizeAlong(mesh, side) ** 2) / squaredLength(mesh, side) - 1));
  // Beyond the circumcentre the point would come too close to the cell's far corner.
  const [x, y] = pointAbove(mesh, side, Math.min(ideal, facingCotangent(mesh, side)));
  return mesh.insert(cellOf(side), x, y) === INSERTED;
}
