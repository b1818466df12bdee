// The least-squares cubic of `swept-cubic`, as weights on the jumps to the cells of its stencil. It keeps the cell's
// own mean (Barth and Frederickson 1990), and is in the cell's own coordinates, as in shaders/methods/swept/cubic.wgsl.
import type { Mesh } from '../../mesh/mesh.ts';
import { type CubicStencil, STENCIL } from './stencils.ts';

/** x, y, x², xy, y², x³, x²y, xy² and y³. */
export const TERMS = 9;
const OWN_MEANS = [0, 0, 1 / 18, -1 / 36, 1 / 18, 1 / 135, -1 / 270, -1 / 270, 1 / 135];

/** The degrees in the order in which they are tried: their terms, and the fewest cells that they need. */
const DEGREES = [
  { terms: 9, fewest: 11 },
  { terms: 5, fewest: 7 },
  { terms: 2, fewest: 2 },
];
/** If the weights for a side's midpoint add up to more in size, the cells nearly lie on one curve and the fit would amplify noise. */
const LARGEST_GAIN = 6;

/** Adds each term's value at a point, less its mean over the cell, times a share. */
export function addTerms(sums: Float64Array, x: number, y: number, share: number): Float64Array {
  sums[0] += share * x;
  sums[1] += share * y;
  sums[2] += share * (x * x - OWN_MEANS[2]);
  sums[3] += share * (x * y - OWN_MEANS[3]);
  sums[4] += share * (y * y - OWN_MEANS[4]);
  sums[5] += share * (x * x * x - OWN_MEANS[5]);
  sums[6] += share * (x * x * y - OWN_MEANS[6]);
  sums[7] += share * (x * y * y - OWN_MEANS[7]);
  sums[8] += share * (y * y * y - OWN_MEANS[8]);
  return sums;
}

const MIDPOINTS = [
  [1 / 6, -1 / 3],
  [1 / 6, 1 / 6],
  [-1 / 3, 1 / 6],
].map(([x, y]) => addTerms(new Float64Array(TERMS), x, y, 1));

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
    for (let place = 0, at = 0; place < STENCIL; place++, at += TERMS) {
      let sum = 0;
      for (let i = 0; i < TERMS; i += 3)
        sum +=
          solution[i] * means[at + i] +
          solution[i + 1] * means[at + i + 1] +
          solution[i + 2] * means[at + i + 2];
      weights[place] = terms && importance[place] * sum;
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
    // Distances are measured along axes in which the cells spread evenly.
    for (let place = 0; place < STENCIL; place++) {
      const x = means[place * TERMS];
      const y = means[place * TERMS + 1];
      importance[place] =
        isUsed[place] && ((xx * yy - xy * xy) / (yy * x * x - 2 * xy * x * y + xx * y * y)) ** 2;
    }
    return used;
  }

  private factorise(): void {
    const { means, importance, factor } = this;
    for (let i = 0; i < TERMS; i++) {
      // Three sums at a time hide the wait for each addition.
      for (let j = 0; j <= i; j += 3) {
        let first = 0;
        let second = 0;
        let third = 0;
        for (let place = 0, at = 0; place < STENCIL; place++, at += TERMS) {
          const weighted = importance[place] * means[at + i];
          first += weighted * means[at + j];
          second += weighted * means[at + j + 1];
          third += weighted * means[at + j + 2];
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
