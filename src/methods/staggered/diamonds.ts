// The edges of a mesh, each with its diamond: the parts of its two cells that lie between it and their centroids.
import { coarseLevels, GROUND, type Graph, type Level } from '../../linear/aggregation.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { cellOf, isPadding, midpoint, scaledNormal, sideLength, sideWeight } from '../../mesh/sides.ts';

/** Boundary edges come first, under their own numbers. Arrays of vectors hold x and y side by side. */
export class Diamonds {
  readonly mesh: Mesh;
  readonly count: number;
  readonly boundaryCount: number;
  /** By edge: the side whose normal it takes. */
  readonly firstSides: Int32Array;
  /** By side: its edge. Padding has that of its cell's first side. */
  readonly edges: Int32Array;
  /** By side: 1 for an edge's first side, -1 for its second, and 0 for padding. */
  readonly orientations: Int8Array;
  /** By side: its half diamond's share of the cell, its outward normal times its length, and its midpoint less the centroid. */
  readonly shares: Float64Array;
  readonly normals: Float64Array;
  readonly offsets: Float64Array;
  /** The fewest that a cell has. */
  readonly fewestSides: number;
  readonly wholeArea: number;
  /** A typical distance between cells. */
  readonly spacing: number;

  constructor(mesh: Mesh) {
    const { twins, boundarySides, sidesPerCell, centroids } = mesh;
    this.mesh = mesh;
    this.boundaryCount = boundarySides.length;
    this.edges = new Int32Array(twins.length);
    this.orientations = new Int8Array(twins.length);
    [this.shares, this.normals, this.offsets] = [1, 2, 2].map((n) => new Float64Array(n * twins.length));
    const firstSides = new Int32Array(twins.length);
    let count = boundarySides.length;
    for (let side = 0; side < twins.length; side++) {
      const [twin, cell] = [twins[side], cellOf(mesh, side)];
      const real = isPadding(mesh, side) ? sidesPerCell * cell : side;
      for (const axis of AXES)
        this.offsets[2 * side + axis] = midpoint(mesh, real, axis) - centroids[2 * cell + axis];
      if (real !== side) {
        this.edges[side] = this.edges[real];
        continue;
      }
      const isFirst = twin < 0 || twin > side;
      this.edges[side] = twin < 0 ? ~twin : isFirst ? count++ : this.edges[twin];
      if (isFirst) firstSides[this.edges[side]] = side;
      this.orientations[side] = isFirst ? 1 : -1;
      this.shares[side] = sideWeight(mesh, side) / 3;
      for (const axis of AXES) this.normals[2 * side + axis] = scaledNormal(mesh, side, axis);
    }
    this.count = count;
    this.firstSides = firstSides.slice(0, count);
    this.fewestSides = twins.reduce(
      (least, twin, side) => (twin === side ? Math.min(least, side % sidesPerCell) : least),
      sidesPerCell,
    );
    this.wholeArea = mesh.areas.reduce((sum, area) => sum + area);
    this.spacing = Math.sqrt(this.wholeArea / mesh.cellCount);
  }

  /** An edge's first or second side. A boundary edge has no second, which is then negative. */
  sideAt(edge: number, half: number): number {
    return half === 0 ? this.firstSides[edge] : this.mesh.twins[this.firstSides[edge]];
  }

  /** A boundary edge names its one cell twice. */
  cellAt(edge: number, half: number): number {
    return cellOf(this.mesh, this.sideAt(edge, edge < this.boundaryCount ? 0 : half));
  }

  halfArea(edge: number, half: number): number {
    const side = this.sideAt(edge, half);
    return side < 0 ? 0 : this.shares[side] * this.mesh.areas[cellOf(this.mesh, side)];
  }

  /** By edge: the integral over its diamond of something that is given by cell. */
  integrals(valueIn: (cell: number) => number): Float64Array {
    const sums = new Float64Array(this.count);
    for (let side = 0; side < this.edges.length; side++) {
      const cell = cellOf(this.mesh, side);
      sums[this.edges[side]] += this.shares[side] * this.mesh.areas[cell] * valueIn(cell);
    }
    return sums;
  }

  normal(edge: number, axis: number): number {
    return this.normals[2 * this.firstSides[edge] + axis];
  }

  /** The cell beyond a side; its own, where there is none. */
  neighbourOrSelf(side: number): number {
    return cellOf(this.mesh, this.mesh.twins[side] < 0 ? side : this.mesh.twins[side]);
  }

  /** One coordinate of the way from the centroid to the next one, or to a boundary edge. */
  way(side: number, axis: number): number {
    const twin = this.mesh.twins[side];
    return this.offsets[2 * side + axis] - (twin < 0 ? 0 : this.offsets[2 * twin + axis]);
  }

  /** Four times a cell's area over its perimeter, which is the side of a square. */
  width(cell: number): number {
    const { mesh } = this;
    let perimeter = 0;
    for (let k = 0; k < mesh.sidesPerCell; k++) perimeter += sideLength(mesh, mesh.sidesPerCell * cell + k);
    return (4 * mesh.areas[cell]) / perimeter;
  }
}

export const AXES = [0, 1] as const;

export interface PressureGrid {
  /** Its links are the sides of the cells. */
  graph: Graph;
  levels: Level[];
}

/** The divergence of the gradient, which links two cells by |σ|² / |D|. `isOpen` says which boundary edges count. */
export function pressureGrid(diamonds: Diamonds, isOpen: (edge: number) => boolean): PressureGrid {
  const { mesh, edges, normals } = diamonds;
  const { twins, cellCount: size } = mesh;
  const areas = diamonds.integrals(() => 1);
  const graph: Graph = {
    size,
    starts: new Int32Array(size + 1).map((_, cell) => mesh.sidesPerCell * cell),
    columns: twins.map((twin) => (twin < 0 ? GROUND : cellOf(mesh, twin))),
    weights: new Float64Array(twins.length).map((_, side) =>
      twins[side] < 0 && !isOpen(edges[side])
        ? 0
        : (normals[2 * side] ** 2 + normals[2 * side + 1] ** 2) / areas[edges[side]],
    ),
    ways: normals.map((_, at) => diamonds.way(at >> 1, at & 1)),
    areas: mesh.areas,
  };
  return { graph, levels: coarseLevels(graph) };
}
