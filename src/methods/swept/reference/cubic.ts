// The twin of shaders/methods/swept/cubic*.wgsl. It works in x and y from the centroid, where the shaders have each cell's
// own coordinates, and takes from their fit only the degree and the importance of each cell.
import { type Input, sampler } from '../../../equations/inputs.ts';
import type { Mesh } from '../../../mesh/mesh.ts';
import { nextSide, scaledNormal } from '../../../mesh/sides.ts';
import type { Problem } from '../../backend.ts';
import { newRows } from '../../muscl/reference/rows.ts';
import { CubicFit, TERMS } from '../cubic-fit.ts';
import { hasFixedWeights } from '../cubic-table.ts';
import { CubicStencil, RINGS, STENCIL } from '../stencils.ts';
import { driftOf, type FindSweep } from './transport.ts';

const GAUSS = [-1, 1].map((side) => 1 / 2 + side / Math.sqrt(12));
const PEAK_MARGIN = 0.04;
/** A rule that is exact for cubics on a triangle: the barycentric coordinates of its points, and their weights. */
const QUADRATURE = [
  [1 / 3, 1 / 3, 1 / 3, -27 / 48],
  [0.6, 0.2, 0.2, 25 / 48],
  [0.2, 0.6, 0.2, 25 / 48],
  [0.2, 0.2, 0.6, 25 / 48],
];

const termsAt = (x: number, y: number): number[] => [
  x,
  y,
  x * x,
  x * y,
  y * y,
  x * x * x,
  x * x * y,
  x * y * y,
  y * y * y,
];

function cubicAt(c: Float64Array, x: number, y: number): number {
  return (
    c[0] * x +
    c[1] * y +
    c[2] * x * x +
    c[3] * x * y +
    c[4] * y * y +
    (c[5] * x + c[6] * y) * x * x +
    (c[7] * x + c[8] * y) * y * y
  );
}

/** Each term's mean over a cell, with the origin at (x, y). */
function meansOver({ points, corners }: Mesh, cell: number, x: number, y: number): Float64Array {
  const means = new Float64Array(TERMS);
  for (const rule of QUADRATURE) {
    const at = (axis: number, origin: number): number =>
      [0, 1, 2].reduce((sum, k) => sum + rule[k] * (points[2 * corners[3 * cell + k] + axis] - origin), 0);
    for (const [term, value] of termsAt(at(0, x), at(1, y)).entries()) means[term] += rule[3] * value;
  }
  return means;
}

/** By cell: the weights that take the jumps to the coefficients, and then each term's mean over the cell. */
function fitAll(mesh: Mesh): Float64Array[] {
  const [stencil, fit] = [new CubicStencil(mesh), new CubicFit(mesh)];
  return Array.from({ length: mesh.cellCount }, (_, cell) => {
    stencil.of(cell);
    const { terms, importance } = fit.moveTo(cell, stencil);
    const [x, y] = mesh.centroids.subarray(2 * cell);
    const own = meansOver(mesh, cell, x, y);
    const means = Array.from(stencil.cells, (other, place) =>
      meansOver(mesh, other, x - stencil.shiftX[place], y - stencil.shiftY[place]).map(
        (mean, term) => mean - own[term],
      ),
    );
    // Gauss–Jordan elimination, on the normal equations with a right-hand side for each jump.
    const rows = newRows(terms, terms + STENCIL);
    for (const [i, row] of rows.entries()) {
      for (const [place, mean] of means.entries()) {
        row[terms + place] = importance[place] * mean[i];
        for (let j = 0; j < terms; j++) row[j] += row[terms + place] * mean[j];
      }
    }
    for (const [i, pivot] of rows.entries()) {
      for (const row of rows) {
        const ratio = row === pivot ? 0 : row[i] / pivot[i];
        for (let j = 0; j < row.length; j++) row[j] -= ratio * pivot[j];
      }
    }
    const found = new Float64Array(TERMS * (STENCIL + 1));
    for (const [i, row] of rows.entries())
      found.set(
        row.subarray(terms).map((weight) => weight / row[i]),
        i * STENCIL,
      );
    found.set(own, TERMS * STENCIL);
    return found;
  });
}

export function cubicSweep(problem: Problem): FindSweep {
  const { mesh, model, stepping } = problem;
  const usualStep = hasFixedWeights(problem) ? stepping.longest : undefined;
  const fits = fitAll(mesh);
  const tiltAt = sampler(mesh, model.swept?.flowTilt?.() as Input);
  const dataRanges = model.swept?.dataRanges?.() ?? [];
  const [jumps, cubic] = [new Float64Array(STENCIL), new Float64Array(TERMS)];
  const [x, y, vx, vy, tilts] = newRows(5, 3);

  /** Fills the corners' offsets, and their velocities: those with the right normal parts on both sides that meet there. */
  function findCorners(cell: number, t: number, flows: Float64Array): void {
    for (let k = 0; k < 3; k++) tilts[k] = tiltAt(3 * cell + k, t);
    for (let before = 3 * cell; before < 3 * cell + 3; before++) {
      const after = nextSide(mesh, before);
      const [j, k] = [before % 3, after % 3];
      const [ax, ay] = [scaledNormal(mesh, before, 0), scaledNormal(mesh, before, 1)];
      const [bx, by] = [scaledNormal(mesh, after, 0), scaledNormal(mesh, after, 1)];
      const [a, b] = [flows[j] + tilts[j], flows[k] - tilts[k]];
      vx[k] = (a * by - b * ay) / (ax * by - ay * bx);
      vy[k] = (b * ax - a * bx) / (ax * by - ay * bx);
      x[k] = mesh.points[2 * mesh.corners[after]] - mesh.centroids[2 * cell];
      y[k] = mesh.points[2 * mesh.corners[after] + 1] - mesh.centroids[2 * cell + 1];
    }
  }

  /** How one component of the velocity changes along an offset. */
  function changeAlong(v: Float64Array, dx: number, dy: number): number {
    const [ax, ay, bx, by] = [x[1] - x[0], y[1] - y[0], x[2] - x[0], y[2] - y[0]];
    return ((v[1] - v[0]) * (dx * by - dy * bx) + (v[2] - v[0]) * (ax * dy - ay * dx)) / (ax * by - ay * bx);
  }

  return (cell, field, { centre, neighbours, further, furtherHeld }, { t, dt }, flows, sweep) => {
    const [own, fit] = [centre[field], fits[cell]];
    let [mean, outerLow, outerHigh] = [0, sweep.high, sweep.low];
    for (let place = 0; place < STENCIL; place++)
      jumps[place] = (place < 3 ? neighbours[place] : further[place - 3])[field] - own;
    for (let place = RINGS[2]; place < STENCIL; place++) {
      outerLow = Math.min(outerLow, furtherHeld[place - 3][field] - own);
      outerHigh = Math.max(outerHigh, furtherHeld[place - 3][field] - own);
    }
    for (let term = 0; term < TERMS; term++) {
      let sum = 0;
      for (let place = 0; place < STENCIL; place++) sum += fit[term * STENCIL + place] * jumps[place];
      cubic[term] = sum;
      mean += sum * fit[TERMS * STENCIL + term];
    }

    findCorners(cell, t, flows);
    const traced = usualStep ?? dt;
    for (let k = 0; k < 3; k++) {
      const next = (k + 1) % 3;
      sweep.rises[k] = -mean;
      for (const s of GAUSS) {
        const [px, py] = [x[k] + s * (x[next] - x[k]), y[k] + s * (y[next] - y[k])];
        const [u, v] = [vx[k] + s * (vx[next] - vx[k]), vy[k] + s * (vy[next] - vy[k])];
        const [du, dv] = [changeAlong(vx, u, v), changeAlong(vy, u, v)];
        const share = Math.min(Math.max(1 / 2 + (flows[k] && ((s - 1 / 2) * tilts[k]) / flows[k]), 0), 1);
        for (const instant of GAUSS) {
          const back = instant * traced;
          sweep.rises[k] +=
            (share / 2) *
            cubicAt(cubic, px - back * (u - (back * du) / 2), py - back * (v - (back * dv) / 2));
        }
      }
    }
    const shortfall = driftOf(dt - traced, mesh.areas[cell], flows, sweep.rises);
    for (let k = 0; k < 3; k++) sweep.rises[k] += shortfall;
    sweep.drift = driftOf(dt, mesh.areas[cell], flows, sweep.rises);

    const { low, high } = sweep;
    const margin = PEAK_MARGIN * (high - low);
    sweep.high += Math.max(Math.min(high - outerHigh - margin, dataRanges[field][1] - own - high), 0);
    sweep.low += Math.min(Math.max(low - outerLow + margin, dataRanges[field][0] - own - low), 0);
  };
}
