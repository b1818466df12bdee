// The vertices as a set of their own, for shaders/methods/muscl/vertex-ranges.wgsl.
import { aligned } from '../../engine/method.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { cellOf, isPadding } from '../../mesh/sides.ts';
import type { Problem } from '../backend.ts';
import { type Part, sideMap, sideTable } from './mesh-tables.ts';

/** Vertices of a rare valence lie far apart, so only a few in a row are close together. */
const VERTEX_TILE = 8;

/** `values` is the field whose range is wanted. */
export function vertexPart({ mesh, model }: Problem, values: string): Part {
  const fans = new Fans(mesh);
  const vertexAt = (corner: number): number => fans.vertexAt(corner);
  return {
    sets: { vertices: { size: fans.vertexCount, tile: VERTEX_TILE } },
    maps: { corners: sideMap(mesh, 'vertices', vertexAt) },
    fields: {
      ranges: { on: 'vertices', role: 'scratch', type: 'Values', width: model.valueCount, planes: 2 },
    },
    tables: {
      cornerVertices: sideTable(mesh, 'ranges', vertexAt),
      fans: { type: 'u32', words: fans.words, indexes: values, fill: (words) => fans.fill(words) },
    },
    sizes: { FIRST_FAN: fans.starts[0] },
    kernel: {
      entry: 'findRange',
      over: 'vertices',
      reads: [{ field: values, via: 'corners' }],
      writes: [{ field: 'ranges' }],
    },
    result: { field: 'ranges', via: 'corners' },
  };
}

/** The cells round each vertex, in the jagged columns that the shader describes. */
class Fans {
  readonly vertexCount: number;
  /** Where each column starts in the table, which opens with these numbers. The last column is empty. */
  readonly starts: number[];
  private readonly mesh: Mesh;
  private readonly vertexOfPoint: Uint32Array;

  constructor(mesh: Mesh) {
    this.mesh = mesh;
    const valences = new Uint32Array(mesh.points.length / 2);
    let most = 0;
    for (let corner = 0; corner < mesh.corners.length; corner++) {
      if (!isPadding(mesh, corner)) most = Math.max(most, ++valences[this.pointAt(corner)]);
    }
    // above[n] counts the vertices with more than n cells: the length of column n.
    const above = new Uint32Array(most + 1);
    for (const valence of valences) if (valence > 0) above[valence - 1]++;
    for (let n = most - 1; n >= 0; n--) above[n] += above[n + 1];
    this.vertexCount = above[0];
    this.starts = [aligned(most + 2)];
    for (let n = 0; n <= most; n++) this.starts.push(this.starts[n] + aligned(above[n]));

    // Within each valence, vertices follow the cells' curve.
    this.vertexOfPoint = new Uint32Array(valences.length);
    for (let corner = 0; corner < mesh.corners.length; corner++) {
      const point = this.pointAt(corner);
      if (valences[point] > 0) this.vertexOfPoint[point] = above[valences[point]]++;
      valences[point] = 0;
    }
  }

  get words(): number {
    return this.starts[this.starts.length - 1];
  }

  vertexAt(corner: number): number {
    return this.vertexOfPoint[this.pointAt(corner)];
  }

  fill(table: Uint32Array): void {
    const { starts } = this;
    table.set(starts);
    const filled = new Uint32Array(aligned(this.vertexCount));
    for (let corner = 0; corner < this.mesh.corners.length; corner++) {
      if (isPadding(this.mesh, corner)) continue;
      const vertex = this.vertexAt(corner);
      table[starts[filled[vertex]++] + vertex] = cellOf(this.mesh, corner);
    }
    // A column's padding repeats the vertex's first cell, which changes no range.
    for (let n = 1; n + 1 < starts.length; n++) {
      for (let vertex = starts[n + 1] - starts[n] - 1; vertex >= 0 && filled[vertex] <= n; vertex--) {
        table[starts[n] + vertex] = table[starts[0] + vertex];
      }
    }
  }

  private pointAt(corner: number): number {
    const { corners, periodicImages } = this.mesh;
    return periodicImages ? periodicImages[corners[corner]] : corners[corner];
  }
}
