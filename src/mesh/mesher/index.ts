import type { Triangulation } from '../mesh.ts';
import { noteSmallAngles, removeSmallAngles } from './angles.ts';
import { divideBoundary } from './boundary-nodes.ts';
import { embedBreaklines } from './breaklines.ts';
import { advanceFront } from './front.ts';
import { joinBreaklines } from './junctions.ts';
import { type Outline, readOutline } from './outline.ts';
import { triangulateCorners } from './polygon.ts';
import {
  checkedSize,
  checkMesherCount,
  estimateCellCount,
  type SizeField,
  seedMissedPatches,
} from './sizing.ts';
import { smooth } from './smooth.ts';

export type { Outline, Point } from './outline.ts';

/**
 * Fills a polygon with holes with triangles whose edges are about `size` long, and shorter only where the
 * outline's detail demands it. No angle is below 20°, apart from the outline's own sharper corners.
 */
export function meshOutline(request: Outline & { size: SizeField }): Triangulation {
  const { segments: sides, resolution } = readOutline(request);
  const size = checkedSize(request.size, resolution);
  const { segments, pieces } = joinBreaklines(sides, request.breaklines ?? [], size);
  const mesh = triangulateCorners(segments);
  checkMesherCount(estimateCellCount(mesh, size));
  divideBoundary(mesh, segments, size);
  embedBreaklines(mesh, segments, pieces, size);
  advanceFront(mesh, size);
  if (seedMissedPatches(mesh, size)) advanceFront(mesh, size);
  // Smoothing first mends most poor cells without adding small ones.
  smooth(mesh, 5);
  if (removeSmallAngles(mesh, size, resolution)) smooth(mesh, 3);
  return { ...mesh.toTriangulation(segments.map(({ name }) => name)), notes: noteSmallAngles(mesh) };
}
