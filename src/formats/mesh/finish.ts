import { List } from '../../lists.ts';
import { pick } from '../../mesh/data-arrays.ts';
import type { Arrays, FileTriangulation, Triangulation } from '../../mesh/mesh.ts';
import { squaredDistance } from '../../mesh/plane.ts';
import { mergeDuplicates, nameHangingEdges, type Outline } from '../../mesh/repair/cracks.ts';
import { keepPolygons } from '../../mesh/repair/polygons.ts';
import { quote } from '../io/text.ts';
import { noteDegrees } from './degrees.ts';
import type { Draft } from './draft.ts';
import { keepElevation } from './elevation.ts';
import { Numbering } from './numbering.ts';
import { splitCells } from './split-cells.ts';

/** Replaces the file's node numbers by indices, in place. */
function resolveNodes(draft: Draft): void {
  const [numbers, xy] = [draft.pointNumbers.view(), draft.xy.view()];
  const numbering = new Numbering(numbers);
  // Files that were joined from parts repeat the nodes between them, which does no harm.
  for (let p = 0; p < numbers.length; p++) {
    const first = numbering.indexOf(numbers[p]);
    if (first !== p && squaredDistance(xy, p, first) > 0) {
      draft.fail(`node ${numbers[p]} is defined twice, in different places. Give each node its own number.`);
    }
  }
  const resolve = (nodes: Uint32Array, owner: (position: number) => string): void => {
    for (let i = 0; i < nodes.length; i++) {
      const index = numbering.indexOf(nodes[i]);
      if (index < 0) draft.fail(`${owner(i)} refers to node ${nodes[i]}, which the file does not define.`);
      nodes[i] = index;
    }
  };
  const cellAt = (position: number): number => draft.starts.view().findIndex((start) => start > position) - 1;
  resolve(draft.corners.view(), (position) => `element ${draft.cellNumbers.view()[cellAt(position)]}`);
  for (const [name, edges] of draft.edges) resolve(edges.view(), () => `boundary ${quote(name)}`);
}

/** An edge gets the first name that lists it, so where names overlap the shorter list must come first. */
function orderBoundaries(draft: Draft): Map<string, Uint32Array> {
  const boundaries = Array.from(draft.edges, ([name, edges]) => [name, edges.copy()] as const);
  const keys = new List(Float64Array);
  for (const [, ends] of boundaries) {
    const own = Float64Array.from({ length: ends.length / 2 }, (_, e) => {
      const [a, b] = [ends[2 * e], ends[2 * e + 1]];
      return Math.min(a, b) * draft.z.length + Math.max(a, b);
    }).sort();
    for (let e = 0; e < own.length; e++) if (own[e] !== own[e - 1]) keys.push(own[e]);
  }
  const shared = keys
    .view()
    .sort()
    .filter((key, i, all) => key === all[i - 1] && key !== all[i - 2]).length;
  if (shared === 0) return new Map(boundaries);
  draft.notes.push(`Edges with several names (${shared}) took the name that has the fewest edges.`);
  return new Map(boundaries.sort(([, a], [, b]) => a.length - b.length));
}

/** A name may lie inside the mesh, or skip nodes along the boundary. */
function noteIdleNames({ boundaries, points, notes }: FileTriangulation, { from, to }: Outline): void {
  const keyOf = (a: number, b: number): number => Math.min(a, b) * points.length + Math.max(a, b);
  const outer = new Set(Array.from(from, (a, edge) => keyOf(a, to[edge])));
  const idle = [...boundaries].filter(
    ([, ends]) => !ends.some((a, i) => i % 2 === 0 && outer.has(keyOf(a, ends[i + 1]))),
  );
  if (idle.length === 0) return;
  const names = idle.slice(0, 5).map(([name]) => quote(name));
  notes.push(
    `Names that cover no boundary edge (${idle.length}) were left out: ${names.join(', ')}. Their edges lie inside the mesh, or skip nodes.`,
  );
}

/** The step that all readers share: from what a file says to cells in the plane. */
export function finish(draft: Draft, keepsPolygons = false): Triangulation {
  if (draft.cellNumbers.length === 0) {
    draft.fail(
      'the file has no 2D cells (triangles or quadrilaterals). In Gmsh, put the surface in a Physical Surface and mesh it with "gmsh -2".',
    );
  }
  resolveNodes(draft);
  if (draft.higherOrderCells > 0) {
    draft.notes.push(
      `Higher-order cells (${draft.higherOrderCells}) were reduced to their corners, with straight sides.`,
    );
  }
  const { triangles, parents } = splitCells(draft, keepsPolygons);
  const regions = draft.regions.view();
  if (!draft.cellData.has('region') && regions.some((region) => region !== regions[0])) {
    draft.cellData.set('region', { components: 1, values: regions });
  }
  const cellNumbers = draft.cellNumbers.view();
  const { history, crs } = draft;
  const arraysWith = (changing?: Arrays): Arrays => ({
    pointData: new Map([...draft.pointData, ...(changing?.pointData ?? [])]),
    cellData: new Map(
      [...draft.cellData, ...(changing?.cellData ?? [])].map(([name, array]) => [name, pick(array, parents)]),
    ),
  });
  const source: FileTriangulation = {
    file: draft.file,
    points: draft.xy.copy(),
    triangles,
    boundaries: orderBoundaries(draft),
    ...arraysWith(history?.arraysAt(0)),
    pointNumbers: draft.pointNumbers.copy(),
    cellNumbers: parents.map((cell) => cellNumbers[cell]),
    notes: draft.notes,
    ...(crs && { crs }),
    ...(history &&
      history.times.length > 1 && {
        history: { ...history, arraysAt: (index) => arraysWith(history.arraysAt(index)) },
      }),
  };
  keepElevation(draft, source);
  // Edges inside a domain that only look like its boundary must not become walls unnoticed.
  const outline = mergeDuplicates(source);
  noteIdleNames(source, outline);
  if (!keepsPolygons) nameHangingEdges(source, outline);
  noteDegrees(source);
  return keepsPolygons ? keepPolygons(source, parents) : source;
}
