import type { Diamonds } from './diamonds.ts';

/** The place of the pair of sides j < k among a cell's couplings. */
export const pairOf = (k: number, j: number): number => (k * (k - 1)) / 2 + j;

/**
 * By cell and pair of sides: minus ∫ ∇ζₖ · ∇ζⱼ, for shape functions whose mean is 1 on one side and 0 on the others.
 * The integral is that of the mean gradients, plus a penalty on what a plane cannot fit. On a triangle that is the
 * element of Crouzeix and Raviart, and on a rectangle that of Rannacher and Turek. Any polygon has one.
 */
export function couplingsOf(diamonds: Diamonds): Float64Array {
  const { mesh, shares, normals, offsets } = diamonds;
  const sides = mesh.sidesPerCell;
  const pairs = pairOf(sides, 0);
  const couplings = new Float64Array(pairs * mesh.cellCount);
  const misfits = new Float64Array(sides * sides);
  const dot = (a: Float64Array, i: number, j: number): number =>
    a[2 * i] * normals[2 * j] + a[2 * i + 1] * normals[2 * j + 1];
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const [first, area] = [sides * cell, mesh.areas[cell]];
    let penalty = 0;
    for (let s = 0; s < sides; s++) {
      penalty += (6 * dot(normals, first + s, first + s)) / area;
      for (let k = 0; k < sides; k++)
        misfits[sides * s + k] =
          Number(s === k) - shares[first + k] - dot(offsets, first + s, first + k) / area;
    }
    for (let k = 1; k < sides && shares[first + k] > 0; k++) {
      for (let j = 0; j < k; j++) {
        let integral = dot(normals, first + k, first + j) / area;
        for (let s = 0; s < sides; s++)
          integral += penalty * shares[first + s] * misfits[sides * s + k] * misfits[sides * s + j];
        couplings[pairs * cell + pairOf(k, j)] = -integral;
      }
    }
  }
  return couplings;
}

/** By side, x and y: the weights of the jumps to the neighbours in a least-squares slope. Boundaries are mirrors. */
export function slopeWeights(diamonds: Diamonds): Float64Array {
  const { mesh, orientations, normals, offsets } = diamonds;
  const weights = new Float64Array(normals.length);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const [first, end] = [mesh.sidesPerCell * cell, mesh.sidesPerCell * (cell + 1)];
    let [xx, xy, yy] = [0, 0, 0];
    for (let side = first; side < end && orientations[side] !== 0; side++) {
      const [nx, ny] = [normals[2 * side], normals[2 * side + 1]];
      const mirror = (2 * (offsets[2 * side] * nx + offsets[2 * side + 1] * ny)) / (nx * nx + ny * ny);
      const isInner = mesh.twins[side] >= 0;
      const [x, y] = isInner ? [diamonds.way(side, 0), diamonds.way(side, 1)] : [mirror * nx, mirror * ny];
      const weight = 1 / (x * x + y * y);
      [xx, xy, yy] = [xx + weight * x * x, xy + weight * x * y, yy + weight * y * y];
      [weights[2 * side], weights[2 * side + 1]] = [weight * x, weight * y];
    }
    const determinant = xx * yy - xy * xy;
    for (let side = first; side < end; side++) {
      const [x, y] = [weights[2 * side], weights[2 * side + 1]];
      weights[2 * side] = (yy * x - xy * y) / determinant;
      weights[2 * side + 1] = (xx * y - xy * x) / determinant;
    }
  }
  return weights;
}
