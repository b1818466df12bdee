// The directions of edges, for equations whose fluxes are worked out in each edge's own frame.
import type { Mesh } from '../mesh/mesh.ts';
import { leadingSide, scaledNormal, sideLength } from '../mesh/sides.ts';
import { type Input, tabulated } from './inputs.ts';

/** A side's outward unit normal, and its length. */
export interface Frame {
  nx: number;
  ny: number;
  length: number;
}

/**
 * What shaders/equations/normals.wgsl reads: by side, the outward normal times the length; by boundary edge, the
 * outward unit normal.
 */
export function normalInputs(mesh: Mesh): Record<string, Input> {
  // The two sides of a periodic edge have corners of their own, yet must be exactly opposite.
  const bySide = (axis: 0 | 1): Input =>
    tabulated('sides', (side) => {
      const leading = leadingSide(mesh, side);
      return (leading === side ? 1 : -1) * scaledNormal(mesh, leading, axis);
    });
  const byEdge = (axis: 0 | 1): Input =>
    tabulated('edges', (edge) => {
      const side = mesh.boundarySides[edge];
      return scaledNormal(mesh, side, axis) / sideLength(mesh, side);
    });
  return { normalX: bySide(0), normalY: bySide(1), boundaryNormalX: byEdge(0), boundaryNormalY: byEdge(1) };
}

/** The frame of a side in f64. For boundary edge e, pass `mesh.boundarySides[e]`. */
export function frameOf(mesh: Mesh, side: number): Frame {
  const length = sideLength(mesh, side);
  return {
    nx: scaledNormal(mesh, side, 0) / (length || 1),
    ny: scaledNormal(mesh, side, 1) / (length || 1),
    length,
  };
}
