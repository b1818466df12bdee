import type { Mesh } from './mesh.ts';

type Shape = Pick<Mesh, 'sidesPerCell'>;

/** The cell that a side belongs to. A division by a constant is several times faster. */
export function cellOf({ sidesPerCell }: Shape, side: number): number {
  return sidesPerCell === 3 ? (side / 3) | 0 : (side / sidesPerCell) | 0;
}

/** The next side anticlockwise in the same cell, padding included; it starts where `side` ends. */
export function nextSide(shape: Shape, side: number): number {
  const { sidesPerCell } = shape;
  if (sidesPerCell === 3) return side % 3 === 2 ? side - 2 : side + 1;
  return (side + 1) % sidesPerCell === 0 ? side + 1 - sidesPerCell : side + 1;
}

/** Whether a side only fills up a cell that has fewer than `sidesPerCell`. Such sides come last. */
export function isPadding({ twins }: Pick<Mesh, 'twins'>, side: number): boolean {
  return twins[side] === side;
}

/** A cell's sides, without its padding. */
export function sidesOf(mesh: Mesh, cell: number): number[] {
  const sides: number[] = [];
  const first = mesh.sidesPerCell * cell;
  for (let side = first; side < first + mesh.sidesPerCell && !isPadding(mesh, side); side++) sides.push(side);
  return sides;
}

/** See `Mesh.sideWeights`. */
export function sideWeight({ sideWeights }: Mesh, side: number): number {
  return sideWeights ? sideWeights[side] : 1;
}

/** The outward normal of a side times its length: its x (axis 0) or y (axis 1). */
export function scaledNormal(mesh: Mesh, side: number, axis: 0 | 1): number {
  const { points, corners } = mesh;
  const from = 2 * corners[side];
  const to = 2 * corners[nextSide(mesh, side)];
  return axis === 0 ? points[to + 1] - points[from + 1] : points[from] - points[to];
}

export function sideLength(mesh: Mesh, side: number): number {
  return Math.sqrt(scaledNormal(mesh, side, 0) ** 2 + scaledNormal(mesh, side, 1) ** 2);
}

export function midpoint(mesh: Mesh, side: number, axis: 0 | 1): number {
  const { points, corners } = mesh;
  return (points[2 * corners[side] + axis] + points[2 * corners[nextSide(mesh, side)] + axis]) / 2;
}

/** From a cell's centroid to its mirror image in a side. */
export function mirrorDistance(mesh: Mesh, side: number): number {
  return (4 * sideWeight(mesh, side) * mesh.areas[cellOf(mesh, side)]) / (3 * sideLength(mesh, side));
}

/** Of the two sides of an edge, the one that speaks for both, so that they get equal values. */
export function leadingSide({ twins }: Mesh, side: number): number {
  return twins[side] >= 0 && twins[side] < side ? twins[side] : side;
}
