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

export function neighbourMap(mesh: Mesh): Connectivity {
  return sideMap(mesh, 'cells', (side) => (mesh.twins[side] < 0 ? -1 : cellOf(mesh, mesh.twins[side])));
}

export function boundaryEdgeMap(mesh: Mesh): Connectivity {
  return sideMap(mesh, 'boundaryEdges', (side) => ~mesh.twins[side]);
}
