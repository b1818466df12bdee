import type { Mesh, Polygons, Triangulation } from '../mesh.ts';
import { elementLabel, meshError } from '../messages.ts';
import { nextSide } from '../sides.ts';
import { hilbertOrder } from './hilbert.ts';
import { connectCells } from './topology.ts';

/** Orders, measures and connects convex polygons. */
export function buildPolygonMesh(source: Triangulation, polygons: Polygons): Mesh {
  const { points } = source;
  const { sidesPerCell } = polygons;
  const sourceCells = hilbertOrder(measure(points, polygons).centroids);
  const corners = polygons.corners.map(
    (_, side) =>
      polygons.corners[sidesPerCell * sourceCells[Math.floor(side / sidesPerCell)] + (side % sidesPerCell)],
  );
  const measures = measure(points, { sidesPerCell, corners });
  const flat = measures.sideWeights.findIndex(
    (weight, side) => !(weight > 0) && corners[side] !== corners[nextSide(polygons, side)],
  );
  if (flat >= 0) {
    const element = elementLabel(source, sourceCells[Math.floor(flat / sidesPerCell)]);
    throw meshError(
      source,
      `${element} has zero area, or a side of no length. Remove it or mesh that part again.`,
    );
  }
  const topology = connectCells(
    { sidesPerCell, corners, sourceCells, source },
    new Int32Array(corners.length),
  );
  return {
    cellCount: sourceCells.length,
    sidesPerCell,
    corners,
    points,
    sourceCells,
    source,
    ...measures,
    ...topology,
  };
}

/** From differences to each cell's first corner, so that a map offset costs one rounding only. */
function measure(
  points: Float64Array,
  polygons: Polygons,
): Required<Pick<Mesh, 'areas' | 'centroids' | 'sideWeights'>> {
  const { sidesPerCell, corners } = polygons;
  const areas = new Float64Array(corners.length / sidesPerCell);
  const [centroids, sideWeights] = [new Float64Array(2 * areas.length), new Float64Array(corners.length)];
  // The last entry closes the ring.
  const [x, y] = [new Float64Array(sidesPerCell + 1), new Float64Array(sidesPerCell + 1)];
  for (let cell = 0, first = 0; cell < areas.length; cell++, first += sidesPerCell) {
    const origin = 2 * corners[first];
    for (let k = 0; k < sidesPerCell; k++) {
      x[k] = points[2 * corners[first + k]] - points[origin];
      y[k] = points[2 * corners[first + k] + 1] - points[origin + 1];
    }
    let [doubled, cx, cy] = [0, 0, 0];
    for (let k = 0; k < sidesPerCell; k++) {
      const cross = x[k] * y[k + 1] - y[k] * x[k + 1];
      doubled += cross;
      cx += cross * (x[k] + x[k + 1]);
      cy += cross * (y[k] + y[k + 1]);
    }
    cx /= 3 * doubled;
    cy /= 3 * doubled;
    areas[cell] = doubled / 2;
    centroids[2 * cell] = points[origin] + cx;
    centroids[2 * cell + 1] = points[origin + 1] + cy;
    for (let k = 0; k < sidesPerCell; k++)
      sideWeights[first + k] =
        (3 * ((x[k] - cx) * (y[k + 1] - cy) - (y[k] - cy) * (x[k + 1] - cx))) / Math.abs(doubled);
  }
  return { areas, centroids, sideWeights };
}
