import type { Mesh } from './mesh.ts';
import { cellOf, isPadding, midpoint, scaledNormal, sideWeight } from './sides.ts';
import { nextSide as nextInTriangle } from './triangles.ts';

/**
 * Schemes that rest on hypothesis (H) fall back to first order where a weight is below this.
 * Their stable step shrinks in proportion to the weight, so a nearly broken cell would stall a run.
 */
export const SMALLEST_WEIGHT = 0.02;

/** The geometry round one cell, seen from its centroid B; entry k of each array is for side k. */
export class Stencil {
  /** To the neighbour's centroid, which at a boundary is the mirror image of B. */
  readonly neighbourX: Float64Array;
  readonly neighbourY: Float64Array;
  /** To the edge's midpoint M. Like the two above, these are zero for padding. */
  readonly midpointX: Float64Array;
  readonly midpointY: Float64Array;
  /** On a triangle: how far towards the neighbour's centroid the edge is crossed, at Q. */
  readonly ratios = new Float64Array(3);
  /** On a triangle: B's barycentric coordinates among the neighbours. Hypothesis (H) says that all are positive. */
  readonly weights = new Float64Array(3);
  /** The normal matrix of the least-squares fit. */
  private xx = 0;
  private xy = 0;
  private yy = 0;
  private readonly mesh: Mesh;

  constructor(mesh: Mesh) {
    this.mesh = mesh;
    [this.neighbourX, this.neighbourY, this.midpointX, this.midpointY] = [0, 1, 2, 3].map(
      () => new Float64Array(mesh.sidesPerCell),
    );
  }

  moveTo(cell: number): this {
    const { mesh, neighbourX, neighbourY, midpointX, midpointY } = this;
    const toMidpoint = mesh.sidesPerCell === 3 ? inTriangle : inPolygon;
    let xx = 0;
    let xy = 0;
    let yy = 0;
    for (let k = 0; k < mesh.sidesPerCell; k++) {
      const side = mesh.sidesPerCell * cell + k;
      const twin = mesh.twins[side];
      midpointX[k] = toMidpoint(mesh, side, 0);
      midpointY[k] = toMidpoint(mesh, side, 1);
      if (twin >= 0) {
        // Going by way of the midpoint also works across periodic sides.
        neighbourX[k] = midpointX[k] - toMidpoint(mesh, twin, 0);
        neighbourY[k] = midpointY[k] - toMidpoint(mesh, twin, 1);
      } else {
        const normalX = scaledNormal(mesh, side, 0);
        const normalY = scaledNormal(mesh, side, 1);
        const reach =
          (4 * sideWeight(mesh, side) * mesh.areas[cell]) / (3 * (normalX * normalX + normalY * normalY));
        neighbourX[k] = reach * normalX;
        neighbourY[k] = reach * normalY;
      }
      xx += neighbourX[k] * neighbourX[k];
      xy += neighbourX[k] * neighbourY[k];
      yy += neighbourY[k] * neighbourY[k];
    }
    this.xx = xx;
    this.xy = xy;
    this.yy = yy;
    if (mesh.sidesPerCell === 3) this.measureTriangle(cell);
    return this;
  }

  private measureTriangle(cell: number): void {
    const { mesh, neighbourX, neighbourY, weights } = this;
    for (let k = 0; k < 3; k++) {
      const twin = mesh.twins[3 * cell + k];
      // Over a common edge, the centroids' heights are as the areas.
      this.ratios[k] =
        twin < 0 ? 0.5 : mesh.areas[cell] / (mesh.areas[cell] + mesh.areas[cellOf(mesh, twin)]);
    }
    weights[0] = neighbourX[1] * neighbourY[2] - neighbourY[1] * neighbourX[2];
    weights[1] = neighbourX[2] * neighbourY[0] - neighbourY[2] * neighbourX[0];
    weights[2] = neighbourX[0] * neighbourY[1] - neighbourY[0] * neighbourX[1];
    const total = Math.abs(weights[0] + weights[1] + weights[2]) || 1;
    for (let k = 0; k < 3; k++) weights[k] /= total;
  }

  /** Positive where hypothesis (H) holds. */
  get smallestWeight(): number {
    return Math.min(this.weights[0], this.weights[1], this.weights[2]);
  }

  /** The weights that take the jumps to the rise of their least-squares plane over the offset (dx, dy). */
  fit(dx: number, dy: number, out: Float64Array): Float64Array {
    const { neighbourX: x, neighbourY: y, xx, xy, yy } = this;
    const determinant = xx * yy - xy * xy;
    const alongX = (yy * dx - xy * dy) / determinant;
    const alongY = (xx * dy - xy * dx) / determinant;
    for (let k = 0; k < x.length; k++) out[k] = alongX * x[k] + alongY * y[k];
    return out;
  }

  /** One coordinate of some offsets, along axes that make the normal matrix the identity (by its Cholesky factor). */
  whiten(x: Float64Array, y: Float64Array, axis: 0 | 1, out: Float64Array): void {
    const { xx, xy, yy } = this;
    const length = Math.sqrt(axis === 0 ? xx : yy - (xy * xy) / xx);
    for (let k = 0; k < x.length; k++) out[k] = (axis === 0 ? x[k] : y[k] - (xy / xx) * x[k]) / length;
  }

  /** Moves the points Q and M onto B, which makes any reconstruction first order. */
  collapse(): void {
    this.midpointX.fill(0);
    this.midpointY.fill(0);
    this.ratios.fill(0);
    this.weights.fill(1 / 3);
  }
}

/** BM, from differences of corners, which stay exact at a large offset. */
function inTriangle({ points, corners }: Mesh, side: number, axis: 0 | 1): number {
  const next = nextInTriangle(side);
  const opposite = points[2 * corners[nextInTriangle(next)] + axis];
  return (points[2 * corners[side] + axis] - opposite + (points[2 * corners[next] + axis] - opposite)) / 6;
}

function inPolygon(mesh: Mesh, side: number, axis: 0 | 1): number {
  return isPadding(mesh, side)
    ? 0
    : midpoint(mesh, side, axis) - mesh.centroids[2 * cellOf(mesh, side) + axis];
}
