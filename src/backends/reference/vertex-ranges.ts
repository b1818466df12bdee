import type { Mesh } from '../../mesh/mesh.ts';

/** The least and the greatest of each value over the cells round each vertex. */
export class VertexRanges {
  private readonly vertices: Uint32Array;
  private readonly low: Float64Array;
  private readonly high: Float64Array;
  private readonly width: number;

  constructor({ corners, points, periodicImages }: Mesh, width: number) {
    this.vertices = periodicImages ? corners.map((point) => periodicImages[point]) : corners;
    this.low = new Float64Array((points.length / 2) * width);
    this.high = new Float64Array(this.low.length);
    this.width = width;
  }

  measure(values: Float64Array): void {
    const { vertices, low, high, width } = this;
    low.fill(Number.POSITIVE_INFINITY);
    high.fill(Number.NEGATIVE_INFINITY);
    for (let field = 0; field < width; field++) {
      for (let cell = 0; 3 * cell < vertices.length; cell++) {
        const value = values[cell * width + field];
        for (let k = 0; k < 3; k++) {
          const at = vertices[3 * cell + k] * width + field;
          if (value < low[at]) low[at] = value;
          if (value > high[at]) high[at] = value;
        }
      }
    }
  }

  lowest(cell: number, field: number): number {
    const { vertices, low, width } = this;
    const [a, b, c] = [vertices[3 * cell], vertices[3 * cell + 1], vertices[3 * cell + 2]];
    return Math.min(low[a * width + field], low[b * width + field], low[c * width + field]);
  }

  highest(cell: number, field: number): number {
    const { vertices, high, width } = this;
    const [a, b, c] = [vertices[3 * cell], vertices[3 * cell + 1], vertices[3 * cell + 2]];
    return Math.max(high[a * width + field], high[b * width + field], high[c * width + field]);
  }
}
