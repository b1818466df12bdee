import type { Mesh } from '../../../mesh/mesh.ts';
import { cellOf, isPadding, midpoint, scaledNormal } from '../../../mesh/sides.ts';
import { SMALLEST_WEIGHT } from '../../../mesh/stencil.ts';

/** One vector for each side of each cell. */
export class Vectors {
  readonly x: Float64Array;
  readonly y: Float64Array;

  constructor(count: number) {
    this.x = new Float64Array(count);
    this.y = new Float64Array(count);
  }

  set(side: number, x: number, y: number): void {
    this.x[side] = x;
    this.y[side] = y;
  }

  dot(side: number, { x, y }: Vector): number {
    return this.x[side] * x + this.y[side] * y;
  }

  cross(first: number, second: number): number {
    return this.x[first] * this.y[second] - this.y[first] * this.x[second];
  }

  length(side: number): number {
    return Math.sqrt(this.x[side] ** 2 + this.y[side] ** 2);
  }
}

export interface Vector {
  x: number;
  y: number;
}

/**
 * The vectors of Figure 1 of Buffard and Clain, for the reference. They are worked out afresh from the
 * mesh, so that the reference can catch an error in the shaders' coefficients.
 */
export interface Geometry {
  mesh: Mesh;
  /** BiBj */
  toNeighbour: Vectors;
  /** BiQij and BiMij */
  to: { q: Vectors; m: Vectors };
}

export function referenceGeometry(mesh: Mesh): Geometry {
  const sides = mesh.twins.length;
  const [toNeighbour, q, m] = [new Vectors(sides), new Vectors(sides), new Vectors(sides)];
  for (let side = 0; side < sides; side++) {
    if (isPadding(mesh, side)) continue;
    const at = 2 * cellOf(mesh, side);
    m.set(
      side,
      midpoint(mesh, side, 0) - mesh.centroids[at],
      midpoint(mesh, side, 1) - mesh.centroids[at + 1],
    );
  }
  for (let side = 0; side < sides; side++) {
    if (isPadding(mesh, side)) continue;
    const twin = mesh.twins[side];
    const normal = { x: scaledNormal(mesh, side, 0), y: scaledNormal(mesh, side, 1) };
    if (twin >= 0) {
      toNeighbour.set(side, m.x[side] - m.x[twin], m.y[side] - m.y[twin]);
    } else {
      const mirror = (2 * m.dot(side, normal)) / (normal.x ** 2 + normal.y ** 2);
      toNeighbour.set(side, mirror * normal.x, mirror * normal.y);
    }
    const share = m.dot(side, normal) / toNeighbour.dot(side, normal);
    q.set(side, share * toNeighbour.x[side], share * toNeighbour.y[side]);
  }
  return { mesh, toNeighbour, to: { q, m } };
}

/** Hypothesis (H): the centroid lies inside the triangle of its neighbours' centroids, with a margin. */
export function meetsHypothesis({ toNeighbour }: Geometry, cell: number): boolean {
  const areas = [0, 1, 2].map((k) => toNeighbour.cross(3 * cell + k, 3 * cell + ((k + 1) % 3)));
  return Math.min(...areas) >= SMALLEST_WEIGHT * Math.abs(areas[0] + areas[1] + areas[2]);
}

/** §4.3 of Gersbacher and Nolte: the weight of the neighbour's value in the intermediate one. */
export function intermediateWeight({ toNeighbour: t, to: { m } }: Geometry, side: number): number {
  const near = m.length(side);
  return near && near / (near + Math.hypot(t.x[side] - m.x[side], t.y[side] - m.y[side]));
}

/** Writes a cell's slope, given its jumps. */
export type FindSlope = (cell: number, jumps: Float64Array, slope: Vector) => void;

/** The slope that minimises (5), from its normal equations. Each jump may have a weight. */
export function leastSquaresSlope(
  { toNeighbour }: Geometry,
  cell: number,
  jumps: Float64Array,
  slope: Vector,
  weights?: Float64Array,
): void {
  let xx = 0;
  let xy = 0;
  let yy = 0;
  let xu = 0;
  let yu = 0;
  for (let k = 0; k < jumps.length; k++) {
    const x = toNeighbour.x[jumps.length * cell + k];
    const y = toNeighbour.y[jumps.length * cell + k];
    const weight = weights ? weights[k] : 1;
    xx += weight * x * x;
    xy += weight * x * y;
    yy += weight * y * y;
    xu += weight * x * jumps[k];
    yu += weight * y * jumps[k];
  }
  const determinant = xx * yy - xy * xy;
  slope.x = (yy * xu - xy * yu) / determinant;
  slope.y = (xx * yu - xy * xu) / determinant;
}

/** (3): the rises of the plane with slope `factor × slope` at the given points of the edges. */
export function risesAt(
  points: Vectors,
  cell: number,
  slope: Vector,
  factor: number,
  rises: Float64Array,
): void {
  for (let k = 0; k < rises.length; k++) rises[k] = factor * points.dot(rises.length * cell + k, slope);
}
