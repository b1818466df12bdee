// The mesh's connectivity, as maps for the engine and as tables for the shaders.
import {
  type Access,
  type Connectivity,
  type Kernel,
  type Method,
  strideOf,
  type Table,
} from '../../engine/method.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { cellOf } from '../../mesh/sides.ts';
import type { Problem } from '../backend.ts';

/** A kernel on another set than the cells, with all that it adds to the method. */
export interface Part extends Pick<Method, 'sets' | 'maps' | 'fields' | 'tables' | 'sizes'> {
  kernel: Kernel;
  /** How a cell reaches what the kernel writes. */
  result: Access;
}

/** An index for each side of each cell, with side k of cell i at k × STRIDE + i. */
export function sideTable(mesh: Mesh, indexes: string | undefined, entryOf: (side: number) => number): Table {
  const { cellCount, sidesPerCell } = mesh;
  const stride = strideOf({ size: cellCount });
  return {
    type: 'u32',
    words: sidesPerCell * stride,
    indexes,
    fill(words) {
      for (let cell = 0, side = 0; cell < cellCount; cell++) {
        for (let k = 0; k < sidesPerCell; k++) words[k * stride + cell] = entryOf(side++);
      }
    },
  };
}

/** Links each cell to one element for each of its sides, where `linkOf` is not negative. */
export function sideMap(
  { cellCount, sidesPerCell }: Mesh,
  to: string,
  linkOf: (side: number) => number,
): Connectivity {
  return {
    from: 'cells',
    to,
    forEach(visit) {
      for (let cell = 0, side = 0; cell < cellCount; cell++) {
        for (let k = 0; k < sidesPerCell; k++) {
          const link = linkOf(side++);
          if (link >= 0) visit(cell, link);
        }
      }
    },
  };
}

/** By side: the cell across it, or STRIDE + e across boundary edge e. `values` is the field that is read through it. */
export function neighbourTable(mesh: Mesh, values: string): Table {
  const { cellCount, sidesPerCell, twins } = mesh;
  const stride = strideOf({ size: cellCount });
  const fill = (words: Uint32Array): void => {
    for (let cell = 0, side = 0; cell < cellCount; cell++) {
      for (let k = 0; k < sidesPerCell; k++, side++)
        words[k * stride + cell] = twins[side] >= 0 ? cellOf(mesh, twins[side]) : stride + ~twins[side];
    }
  };
  return { type: 'u32', words: sidesPerCell * stride, indexes: values, fill };
}

/** By side: the place in `faces` of its twin or its ghost; or its own, if it is an inner side that `isDonor`. */
export function faceTable(mesh: Mesh, isDonor?: (side: number) => boolean): Table {
  const { cellCount, sidesPerCell, twins } = mesh;
  const stride = strideOf({ size: cellCount });
  const fill = (words: Uint32Array): void => {
    for (let cell = 0, side = 0; cell < cellCount; cell++) {
      for (let k = 0; k < sidesPerCell; k++, side++) {
        const read = twins[side] >= 0 && isDonor?.(side) ? side : twins[side];
        const other = cellOf(mesh, read);
        words[k * stride + cell] =
          read < 0 ? sidesPerCell * stride + ~read : (read - sidesPerCell * other) * stride + other;
      }
    }
  };
  return { type: 'u32', words: sidesPerCell * stride, indexes: 'faces', fill };
}

export function neighbourMap(mesh: Mesh): Connectivity {
  const { twins } = mesh;
  return {
    from: 'cells',
    to: 'cells',
    forEach(visit) {
      for (let side = 0; side < twins.length; side++)
        if (twins[side] >= 0) visit(cellOf(mesh, side), cellOf(mesh, twins[side]));
    },
  };
}

/** From cells to their entries in the ledger of edges. */
export function boundaryEdgeMap({ mesh, sections }: Problem): Connectivity {
  const links = [
    ...Array.from(mesh.boundarySides, (side, edge) => [side, edge]),
    ...[...(sections?.entries ?? [])].flatMap(([side, entry]) =>
      [entry, entry + (sections?.size ?? 0)].map((each) => [side, each]),
    ),
  ];
  return {
    from: 'cells',
    to: 'boundaryEdges',
    forEach(visit) {
      for (const [side, entry] of links.toSorted(([a], [b]) => a - b)) visit(cellOf(mesh, side), entry);
    },
  };
}
