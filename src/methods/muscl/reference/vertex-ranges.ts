import type { Mesh } from '../../../mesh/mesh.ts';

/** The least and the greatest value of one field over the cells round each vertex. */
export class VertexRanges {
  private readonly vertices: Uint32Array;
  private readonly low: Float64Array;
  private readonly high: Float64Array;

  constructor({ corners, points, periodicImages }: Mesh) {
    this.vertices = periodicImages ? corners.map((point) => periodicImages[point]) : corners;
    this.low = new Float64Array(points.length / 2);
    this.high = new Float64Array(points.length / 2);
  }

  measure(values: Float64Array, width: number, field: number): void {
    const { vertices, low, high } = this;
    low.fill(Number.POSITIVE_INFINITY);
    high.fill(Number.NEGATIVE_INFINITY);
    for (let corner = 0; corner < vertices.length; corner++) {
      const value = values[((corner / 3) | 0) * width + field];
      const vertex = vertices[corner];
      if (value < low[vertex]) low[vertex] = value;
      if (value > high[vertex]) high[vertex] = value;
    }
  }

  lowest(cell: number): number {
    const { vertices, low } = this;
    return Math.min(low[vertices[3 * cell]], low[vertices[3 * cell + 1]], low[vertices[3 * cell + 2]]);
  }

  highest(cell: number): number {
    const { vertices, high } = this;
    return Math.max(high[vertices[3 * cell]], high[vertices[3 * cell + 1]], high[vertices[3 * cell + 2]]);
  }
}
