import type { Model } from '../../../equations/equation.ts';
import type { Stencil } from '../../../mesh/stencil.ts';
import type { ShaderFile } from '../../../shaders.ts';
import type { Geometry } from './geometry.ts';

/** One field round one cell, as differences from the cell's own value. */
export interface Around {
  /** By side: the neighbour's value less the cell's. */
  jumps: Float64Array;
  /** The range over the cells that share a vertex with this one, for schemes that ask for it. */
  low: number;
  high: number;
}

/** Writes, by side, how far the value on the edge lies above the cell's. */
export type Reconstruct = (cell: number, around: Around, rises: Float64Array) => void;

/** Two or three numbers a cell, or one for each side, which shaders read as `NAME(cell)`. */
export interface Coefficients {
  width: 2 | 3 | 'sides';
  compute(stencil: Stencil, out: Float64Array): void;
}

/** A reconstruction. It sees one field at a time and knows nothing of the equation. */
export interface Scheme {
  name: string;
  description: string;
  /** Whether it keeps the maximum principle, for transport by a divergence-free flow. */
  keepsBounds: boolean;
  /** Whether cells that break hypothesis (H) must fall back to first order. */
  needsHypothesis?: boolean;
  usesVertexRange?: boolean;
  /** Set for a scheme of one stage a step, which src/methods/swept runs: the degree of its polynomials. */
  sweptDegree?: 1 | 3;
  /** Which equations it can solve; by default, all. */
  suits?(model: Model): boolean;
  /** What takes its place for an equation with several quantities that act on each other, if anything. */
  forSystems?: Scheme;
  /** What takes its place on a mesh of polygons. Without it, the scheme needs triangles. */
  onPolygons?: Scheme;
  /**
   * Bounds hold while dt × this × (the sum of the cell's outflows) ≤ area. Without it each outflow may
   * draw on its side's share of the area, which suffices when a cell's value is the weighted mean of its edge values.
   */
  stepFactor?(stencil: Stencil): number;
  /** Together these define `fn reconstruct(cell: u32, around: Around) -> Sides`. */
  shaders: ShaderFile[];
  coefficients: Record<string, Coefficients>;
  /** The same scheme in f64, in the paper's terms. */
  reference(geometry: Geometry): Reconstruct;
}

/** Where edge values are taken: on the line between centroids, or at the edge's midpoint. */
export const COLLOCATIONS = ['q', 'm'] as const;
export type Collocation = (typeof COLLOCATIONS)[number];
