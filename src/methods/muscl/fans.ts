import type { Mesh } from '../../mesh/mesh.ts';
import { cellOf } from '../../mesh/sides.ts';
import { aligned } from './layout.ts';

/** The cells round each vertex, in the jagged columns that shaders/methods/muscl/ranges.wgsl describes. */
export class Fans {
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
      most = Math.max(most, ++valences[this.pointAt(corner)]);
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
      const vertex = this.vertexAt(corner);
      table[starts[filled[vertex]++] + vertex] = cellOf(corner);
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
