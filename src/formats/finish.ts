import type { DataArray, Triangulation } from '../mesh/mesh.ts';
import { noteDegrees } from './degrees.ts';
import type { Draft } from './draft.ts';
import { keepElevation } from './elevation.ts';
import { Numbering } from './numbering.ts';
import { closeSeams } from './seams.ts';
import { splitCells } from './split-cells.ts';
import { quote } from './text.ts';

/** The entries of an array at the given indices. */
export function pick({ components, values }: DataArray, indices: ArrayLike<number>): DataArray {
  const picked = new Float64Array(components * indices.length);
  for (let i = 0; i < indices.length; i++) {
    for (let k = 0; k < components; k++) picked[components * i + k] = values[components * indices[i] + k];
  }
  return { components, values: picked };
}

/** Replaces the file's node numbers by indices, in place. */
function resolveNodes(draft: Draft): void {
  const numbering = new Numbering(draft.pointNumbers.view());
  if (numbering.repeated !== undefined) {
    draft.fail(`node ${numbering.repeated} is defined twice. Give each node its own number.`);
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

/** The step that all readers share: from what a file says to triangles in the plane. */
export function finish(draft: Draft): Required<Triangulation> {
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
  const { triangles, parents } = splitCells(draft);
  const regions = draft.regions.view();
  if (!draft.cellData.has('region') && regions.some((region) => region !== regions[0])) {
    draft.cellData.set('region', { components: 1, values: regions });
  }
  const cellNumbers = draft.cellNumbers.view();
  const source = {
    file: draft.file,
    points: draft.xy.copy(),
    triangles,
    boundaries: new Map(Array.from(draft.edges, ([name, edges]) => [name, edges.copy()])),
    pointData: draft.pointData,
    cellData: new Map(Array.from(draft.cellData, ([name, array]) => [name, pick(array, parents)])),
    pointNumbers: draft.pointNumbers.copy(),
    cellNumbers: parents.map((cell) => cellNumbers[cell]),
    notes: draft.notes,
  };
  keepElevation(draft, source);
  closeSeams(source);
  noteDegrees(source);
  return source;
}
