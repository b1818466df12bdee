import type { Mesh } from '../../../mesh/mesh.ts';
import type { Around } from '../schemes/scheme.ts';

/** Sets the range round a cell from that of its vertices. The jumps bring in the cell's own ghosts. */
export function setRange(around: Around, low: number, high: number): void {
  around.low = low;
  around.high = high;
  for (let k = 0; k < around.jumps.length; k++) {
    around.low = Math.min(around.low, around.jumps[k]);
    around.high = Math.max(around.high, around.jumps[k]);
  }
}

/** The least and the greatest value of one field over the cells round each vertex. */
export class VertexRanges {
  private readonly vertices: Uint32Array;
  private readonly sides: number;
  private readonly low: Float64Array;
  private readonly high: Float64Array;

  constructor({ corners, points, periodicImages, sidesPerCell }: Mesh) {
    this.sides = sidesPerCell;
    this.vertices = periodicImages ? corners.map((point) => periodicImages[point]) : corners;
    this.low = new Float64Array(points.length / 2);
    this.high = new Float64Array(points.length / 2);
  }

  measure(values: Float64Array, width: number, field: number): void {
    const { vertices, sides, low, high } = this;
    low.fill(Number.POSITIVE_INFINITY);
    high.fill(Number.NEGATIVE_INFINITY);
    for (let corner = 0, at = field; corner < vertices.length; at += width) {
      for (let k = 0; k < sides; k++) {
        const vertex = vertices[corner++];
        if (values[at] < low[vertex]) low[vertex] = values[at];
        if (values[at] > high[vertex]) high[vertex] = values[at];
      }
    }
  }

  lowest(cell: number): number {
    const { vertices, sides, low } = this;
    let least = low[vertices[sides * cell]];
    for (let k = 1; k < sides; k++) least = Math.min(least, low[vertices[sides * cell + k]]);
    return least;
  }

  highest(cell: number): number {
    const { vertices, sides, high } = this;
    let most = high[vertices[sides * cell]];
    for (let k = 1; k < sides; k++) most = Math.max(most, high[vertices[sides * cell + k]]);
    return most;
  }
}
