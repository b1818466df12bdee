// The least-squares cubic of `swept-cubic`, as weights on the jumps to the cells of its stencil. It keeps the cell's
// own mean (Barth and Frederickson 1990), and is in the cell's own coordinates, as in shaders/methods/swept/cubic.wgsl.
import type { Mesh } from '../../mesh/mesh.ts';
import { type CubicStencil, STENCIL } from './stencils.ts';

/** x, y, x², xy, y², x³, x²y, xy² and y³. */
export const TERMS = 9;
const OWN_MEANS = Float64Array.of(0, 0, 1 / 18, -1 / 36, 1 / 18, 1 / 135, -1 / 270, -1 / 270, 1 / 135);

/** The degrees in the order in which they are tried: their terms, and the fewest cells that they need. With fewer, inflow boundaries are unstable. */
const DEGREES = [
  { terms: 9, fewest: 13 },
  { terms: 5, fewest: 7 },
  { terms: 2, fewest: 2 },
];
/** If the weights for a side's midpoint add up to more in size, the cells nearly lie on one curve and the fit would amplify noise. */
const LARGEST_GAIN = 3;

/** Fills `sums` with each term's mean over some points, less its mean over the cell. A point is its x, its y and its share. */
export function termsOver(points: Float64Array, sums: Float64Array): Float64Array {
  for (let term = 0; term < TERMS; term++) sums[term] = -OWN_MEANS[term];
  for (let at = 0; at < points.length; at += 3) {
    const x = points[at];
    const y = points[at + 1];
    const sx = points[at + 2] * x;
    const sy = points[at + 2] * y;
    sums[0] += sx;
    sums[1] += sy;
    sums[2] += sx * x;
    sums[3] += sx * y;
    sums[4] += sy * y;
    sums[5] += sx * x * x;
    sums[6] += sx * x * y;
    sums[7] += sx * y * y;
    sums[8] += sy * y * y;
  }
  return sums;
}

const MIDPOINTS = [
  [1 / 6, -1 / 3],
  [1 / 6, 1 / 6],
  [-1 / 3, 1 / 6],
].map(([x, y]) => termsOver(Float64Array.of(x, y, 1), new Float64Array(TERMS)));

export class CubicFit {
  /** How many terms the fit has. */
  terms = 0;
  /** By place in the stencil: the weight of its cell in the sum of squares. */
  readonly importance = new Float64Array(STENCIL);
  /** By place, then by term: the term's mean over that cell, less that over the centre. */
  readonly means = new Float64Array(STENCIL * TERMS);
  /** Cholesky's factor of the normal matrix, with the inverses of its diagonal. That of a lower degree is its first rows. */
  private readonly factor = new Float64Array(TERMS * TERMS);
  private readonly solution = new Float64Array(TERMS);
  private readonly trial = new Float64Array(STENCIL);
  private readonly mesh: Mesh;

  constructor(mesh: Mesh) {
    this.mesh = mesh;
  }

  /** The stencil must be that of the cell. */
  moveTo(cell: number, stencil: CubicStencil): this {
    const used = this.measure(cell, stencil);
    this.factorise();
    for (const { terms, fewest } of DEGREES) {
      this.terms = terms;
      if (used >= fewest && this.isSound()) return this;
    }
    this.terms = 0;
    return this;
  }

  /** The weights that take the jumps to a combination of the fit's coefficients. */
  weigh(combination: Float64Array, weights: Float64Array): Float64Array {
    const { terms, means, importance, factor, solution } = this;
    for (let i = 0; i < terms; i++) {
      let sum = combination[i];
      for (let k = 0; k < i; k++) sum -= factor[i * TERMS + k] * solution[k];
      solution[i] = sum * factor[i * TERMS + i];
    }
    for (let i = TERMS - 1; i >= 0; i--) {
      let sum = solution[i];
      for (let k = i + 1; k < terms; k++) sum -= factor[k * TERMS + i] * solution[k];
      solution[i] = i < terms ? sum * factor[i * TERMS + i] : 0;
    }
    // In variables, the solution is read once and not for each cell.
    const a = solution[0];
    const b = solution[1];
    const c = solution[2];
    const d = solution[3];
    const e = solution[4];
    const f = solution[5];
    const g = solution[6];
    const h = solution[7];
    const j = solution[8];
    for (let place = 0, at = 0; place < STENCIL; place++, at += TERMS) {
      const lower =
        a * means[at] + b * means[at + 1] + c * means[at + 2] + d * means[at + 3] + e * means[at + 4];
      const cubic = f * means[at + 5] + g * means[at + 6] + h * means[at + 7] + j * means[at + 8];
      weights[place] = terms > 0 ? importance[place] * (lower + cubic) : 0;
    }
    return weights;
  }

  private isSound(): boolean {
    for (const midpoint of MIDPOINTS) {
      const weights = this.weigh(midpoint, this.trial);
      let gain = 0;
      for (let place = 0; place < STENCIL; place++) gain += Math.abs(weights[place]);
      if (!(gain <= LARGEST_GAIN)) return false;
    }
    return true;
  }

  /** Fills `means` and `importance`, and returns the number of cells. */
  private measure(cell: number, { cells, isUsed, shiftX, shiftY }: CubicStencil): number {
    const { means, importance } = this;
    const { points, corners, areas } = this.mesh;
    const [origin, first, second] = [
      2 * corners[3 * cell],
      2 * corners[3 * cell + 1],
      2 * corners[3 * cell + 2],
    ];
    const perArea = 0.5 / areas[cell];
    const [ax, ay] = [
      (points[second + 1] - points[origin + 1]) * perArea,
      (points[origin] - points[second]) * perArea,
    ];
    const [bx, by] = [
      (points[origin + 1] - points[first + 1]) * perArea,
      (points[first] - points[origin]) * perArea,
    ];
    let [used, xx, xy, yy] = [0, 0, 0, 0];
    for (let place = 0; place < STENCIL; place++) {
      const at = place * TERMS;
      for (let term = 0; term < TERMS; term++) means[at + term] = 0;
      if (!isUsed[place]) continue;
      // The raw sums of the corners' powers give the means over a triangle.
      let x = 0;
      let y = 0;
      let x2 = 0;
      let x1y1 = 0;
      let y2 = 0;
      let x3 = 0;
      let x2y1 = 0;
      let x1y2 = 0;
      let y3 = 0;
      for (let corner = 3 * cells[place]; corner < 3 * cells[place] + 3; corner++) {
        const dx = points[2 * corners[corner]] - points[origin] + shiftX[place];
        const dy = points[2 * corners[corner] + 1] - points[origin + 1] + shiftY[place];
        const p = ax * dx + ay * dy - 1 / 3;
        const q = bx * dx + by * dy - 1 / 3;
        x += p;
        y += q;
        x2 += p * p;
        x1y1 += p * q;
        y2 += q * q;
        x3 += p * p * p;
        x2y1 += p * p * q;
        x1y2 += p * q * q;
        y3 += q * q * q;
      }
      means[at] = x / 3;
      means[at + 1] = y / 3;
      means[at + 2] = (x * x + x2) / 12 - OWN_MEANS[2];
      means[at + 3] = (x * y + x1y1) / 12 - OWN_MEANS[3];
      means[at + 4] = (y * y + y2) / 12 - OWN_MEANS[4];
      means[at + 5] = (x * x * x + 3 * x * x2 + 2 * x3) / 60 - OWN_MEANS[5];
      means[at + 6] = (x * x * y + 2 * x * x1y1 + y * x2 + 2 * x2y1) / 60 - OWN_MEANS[6];
      means[at + 7] = (x * y * y + 2 * y * x1y1 + x * y2 + 2 * x1y2) / 60 - OWN_MEANS[7];
      means[at + 8] = (y * y * y + 3 * y * y2 + 2 * y3) / 60 - OWN_MEANS[8];
      used++;
      xx += x * x;
      xy += x * y;
      yy += y * y;
    }
    // One over the distance, along axes in which the cells spread evenly. With higher powers, the fit hugs the nearest
    // cells, and is unstable where their sizes differ much.
    for (let place = 0; place < STENCIL; place++) {
      const x = means[place * TERMS];
      const y = means[place * TERMS + 1];
      importance[place] =
        isUsed[place] && Math.sqrt((xx * yy - xy * xy) / (yy * x * x - 2 * xy * x * y + xx * y * y));
    }
    return used;
  }

  private factorise(): void {
    const { means, importance, factor, trial: weighted } = this;
    for (let i = 0; i < TERMS; i++) {
      for (let place = 0; place < STENCIL; place++)
        weighted[place] = importance[place] * means[place * TERMS + i];
      // Three sums at a time hide the wait for each addition.
      for (let j = 0; j <= i; j += 3) {
        let first = 0;
        let second = 0;
        let third = 0;
        for (let place = 0, at = j; place < STENCIL; place++, at += TERMS) {
          const weight = weighted[place];
          first += weight * means[at];
          second += weight * means[at + 1];
          third += weight * means[at + 2];
        }
        factor[i * TERMS + j] = first;
        factor[i * TERMS + j + 1] = second;
        factor[i * TERMS + j + 2] = third;
      }
      for (let j = 0; j <= i; j++) {
        let sum = factor[i * TERMS + j];
        for (let k = 0; k < j; k++) sum -= factor[i * TERMS + k] * factor[j * TERMS + k];
        factor[i * TERMS + j] = i === j ? 1 / Math.sqrt(sum) : sum * factor[j * TERMS + j];
      }
    }
  }
}
