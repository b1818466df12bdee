import type { FileTriangulation } from '../../mesh/mesh.ts';
import { elementLabel, nodeLabel } from '../../mesh/messages.ts';
import { looksLikeDegrees } from './degrees.ts';
import { type Draft, ONLY_2D } from './draft.ts';

/** Terrain has little more surface than its map; a mean slope of 1 in 3 gives this much. */
const MAX_SURFACE_RATIO = 1.05;

/** Keeps z as point data if the mesh is terrain seen from above, and refuses any other surface in space. */
export function keepElevation(draft: Draft, source: FileTriangulation): void {
  const { points, triangles, pointData } = source;
  const z = draft.z.view();
  const keep = (): void => {
    if (!pointData.has('z')) pointData.set('z', { components: 1, values: draft.z.copy() });
  };
  if (draft.zIsElevation) keep();
  if (draft.zIsElevation || z.every((height) => height === z[0])) return;

  let plan = 0;
  let surface = 0;
  let steepest = { cell: 0, cosine: 1 };
  for (let cell = 0; 3 * cell < triangles.length; cell++) {
    const [a, b, c] = [triangles[3 * cell], triangles[3 * cell + 1], triangles[3 * cell + 2]];
    const [ux, uy, uz] = [points[2 * b] - points[2 * a], points[2 * b + 1] - points[2 * a + 1], z[b] - z[a]];
    const [vx, vy, vz] = [points[2 * c] - points[2 * a], points[2 * c + 1] - points[2 * a + 1], z[c] - z[a]];
    const flat = Math.abs(ux * vy - uy * vx);
    const full = Math.sqrt((uy * vz - uz * vy) ** 2 + (uz * vx - ux * vz) ** 2 + flat ** 2);
    plan += flat;
    surface += full;
    if (flat < steepest.cosine * full) steepest = { cell, cosine: flat / full };
  }
  // Slopes mean nothing where x and y are degrees and z is metres.
  if (steepest.cosine < 1e-12 || (surface > MAX_SURFACE_RATIO * plan && !looksLikeDegrees(source))) {
    const tilt = Math.round((Math.acos(steepest.cosine) * 180) / Math.PI);
    const corner = triangles[3 * steepest.cell];
    draft.fail(
      `${elementLabel(source, steepest.cell)}, at ${nodeLabel(source, corner)} and z = ${z[corner]}, is tilted ${tilt}° from the x-y plane. ${ONLY_2D} Give any elevation as a point array.`,
    );
  }
  if (steepest.cosine > 1 - 1e-12) return;
  keep();
  source.notes.push(
    'The nodes differ in z: the mesh is solved as seen from above, and z is kept as the point array "z".',
  );
}
