import type { Mesh } from './mesh.ts';
import { cellOf, nextSide, scaledNormal } from './sides.ts';

/**
 * Schemes that rest on hypothesis (H) fall back to first order where a weight is below this.
 * Their stable step shrinks in proportion to the weight, so a nearly broken cell would stall a run.
 */
export const SMALLEST_WEIGHT = 0.02;

/** The geometry round one cell, seen from its centroid B; entry k of each array is for side k. */
export class Stencil {
  /** To the neighbour's centroid, which at a boundary is the mirror image of B. */
  readonly neighbourX = new Float64Array(3);
  readonly neighbourY = new Float64Array(3);
  /** To the edge's midpoint M. */
  readonly midpointX = new Float64Array(3);
  readonly midpointY = new Float64Array(3);
  /** How far towards the neighbour's centroid the edge is crossed, at Q. */
  readonly ratios = new Float64Array(3);
  /** B's barycentric coordinates among the neighbours. Hypothesis (H) says that all are positive. */
  readonly weights = new Float64Array(3);
  private readonly mesh: Mesh;

  constructor(mesh: Mesh) {
    this.mesh = mesh;
  }

  moveTo(cell: number): this {
    const { mesh, neighbourX, neighbourY, weights } = this;
    for (let k = 0; k < 3; k++) {
      const side = 3 * cell + k;
      const twin = mesh.twins[side];
      this.midpointX[k] = toMidpoint(mesh, side, 0);
      this.midpointY[k] = toMidpoint(mesh, side, 1);
      if (twin >= 0) {
        // Going by way of the midpoint also works across periodic sides.
        neighbourX[k] = this.midpointX[k] - toMidpoint(mesh, twin, 0);
        neighbourY[k] = this.midpointY[k] - toMidpoint(mesh, twin, 1);
        // Over a common edge, the centroids' heights are as the areas.
        this.ratios[k] = mesh.areas[cell] / (mesh.areas[cell] + mesh.areas[cellOf(twin)]);
      } else {
        const normalX = scaledNormal(mesh, side, 0);
        const normalY = scaledNormal(mesh, side, 1);
        const reach = (4 * mesh.areas[cell]) / (3 * (normalX * normalX + normalY * normalY));
        neighbourX[k] = reach * normalX;
        neighbourY[k] = reach * normalY;
        this.ratios[k] = 0.5;
      }
    }
    weights[0] = neighbourX[1] * neighbourY[2] - neighbourY[1] * neighbourX[2];
    weights[1] = neighbourX[2] * neighbourY[0] - neighbourY[2] * neighbourX[0];
    weights[2] = neighbourX[0] * neighbourY[1] - neighbourY[0] * neighbourX[1];
    const total = Math.abs(weights[0] + weights[1] + weights[2]) || 1;
    for (let k = 0; k < 3; k++) weights[k] /= total;
    return this;
  }

  /** Positive where hypothesis (H) holds. */
  get smallestWeight(): number {
    return Math.min(this.weights[0], this.weights[1], this.weights[2]);
  }

  /** The weights that take the jumps to the rise of their least-squares plane over the offset (dx, dy). */
  fit(dx: number, dy: number, out: Float64Array): Float64Array {
    const { neighbourX: x, neighbourY: y } = this;
    const xx = x[0] * x[0] + x[1] * x[1] + x[2] * x[2];
    const xy = x[0] * y[0] + x[1] * y[1] + x[2] * y[2];
    const yy = y[0] * y[0] + y[1] * y[1] + y[2] * y[2];
    const determinant = xx * yy - xy * xy;
    const alongX = (yy * dx - xy * dy) / determinant;
    const alongY = (xx * dy - xy * dx) / determinant;
    for (let k = 0; k < 3; k++) out[k] = alongX * x[k] + alongY * y[k];
    return out;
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
function toMidpoint({ points, corners }: Mesh, side: number, axis: 0 | 1): number {
  const next = nextSide(side);
  const opposite = points[2 * corners[nextSide(next)] + axis];
  return (points[2 * corners[side] + axis] - opposite + (points[2 * corners[next] + axis] - opposite)) / 6;
}
